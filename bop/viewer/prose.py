"""A teacher's Markdown as HTML that is safe to show. Its HTML stays text, and it loads nothing."""

import codecs
from collections.abc import Sequence
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

from bop.errors import InputError

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
_OUTSIDE = ("http://", "https://", "mailto:")


def read(path: str | Path) -> str:
    """The text of a file in UTF-8, or in the UTF-16 that Windows editors call Unicode."""
    try:
        content = Path(path).expanduser().read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"Cannot read {path}: it is not text in UTF-8. Save it as that.") from None


def parse(text: str) -> list[Token]:
    return _MARKDOWN.parse(text)


def render(blocks: Sequence[Token]) -> str:
    """The HTML of parsed text. A link that has `view` in its `meta` is marked with that number."""
    for block in blocks:
        if block.type in ("heading_open", "heading_close"):
            block.tag = "h3"  # The page has headings of its own above these.
        if block.children:
            block.children = _made_safe(block.children)
    return _MARKDOWN.renderer.render(blocks, _MARKDOWN.options, {})


def plain(block: Token) -> str:
    """The words of a heading or of an image's description, without their marks."""
    return "".join(each.content for each in block.children or ())


def _made_safe(tokens: list[Token]) -> list[Token]:
    """An image gives way to its description, and a link to a file beside the text keeps only its words."""
    safe, link_tag = [], "a"
    for token in tokens:
        if token.type == "image":
            token = Token("text", "", 0, content=plain(token))
        elif token.type == "link_open":
            if "view" in token.meta:
                token = token.copy(attrs={"href": "#", "data-view": token.meta["view"]})
            elif str(token.attrs["href"]).startswith(_OUTSIDE):
                token = token.copy(attrs={**token.attrs, "target": "_blank", "rel": "noopener"})
            else:
                token = token.copy(tag="span", attrs={})
            link_tag = token.tag
        elif token.type == "link_close":
            token = token.copy(tag=link_tag)
        safe.append(token)
    return safe
