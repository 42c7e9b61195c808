"""A teacher's Markdown as HTML that is safe to show. Its HTML stays text, and it asks no network."""

import codecs
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from bop.errors import InputError
from bop.support.limits import MAX_LESSON_BYTES
from bop.support.phrases import shown
from bop.viewer.formulas import as_mathml, as_words
from bop.viewer.images import Album, ImageError
from bop.viewer.questions import mark_questions

_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False, "linkify": True})
    .enable(["table", "strikethrough", "linkify"])
    .use(front_matter_plugin)
    # A formula has no space just inside its signs and no digit just outside, so "$5 and $10" is none.
    .use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True)
)
assert _MARKDOWN.linkify
_MARKDOWN.linkify.set({"fuzzy_link": False, "fuzzy_email": False})  # Or "notes.md" would be a site.
_OUTSIDE = ("http://", "https://", "mailto:")


def read(path: str | Path) -> str:
    """The text of a file in UTF-8, or in the UTF-16 that Windows editors call Unicode."""
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(MAX_LESSON_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > MAX_LESSON_BYTES:
        raise InputError(
            f"Cannot read {path}: it has more than {MAX_LESSON_BYTES:,} bytes, which is the limit."
        )
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"Cannot read {path}: it is not text in UTF-8. Save it as that.") from None


def parse(text: str, references: dict | None = None) -> list[Token]:
    """`references` is filled with the text's link definitions, which `reword` needs."""
    # A Mac's keyboard easily slips a no-break space in after '#', which would silently merge two steps.
    text = re.sub(r"(?m)^(#{1,6})\xa0", r"\1 ", text)
    # Front matter must come first. Empty lines above it move into it, so that later lines keep their numbers.
    return _MARKDOWN.parse(re.sub(r"\A(\s*\n)(---\r?\n)(?=\w+:)", r"\2\1", text), references)


def reword(block: Token, text: str, references: dict) -> None:
    """Give a paragraph's words another text."""
    block.content, block.children = text, _MARKDOWN.parseInline(text, references)[0].children


def with_lines(block: Token) -> Iterator[tuple[Token, int]]:
    """The parts of a paragraph, each with its line in the file."""
    line = block.map[0] + 1 if block.map else 0
    for token in block.children or ():
        line += token.type in ("softbreak", "hardbreak")
        yield token, line


def plain(block: Token) -> str:
    """The words of a heading or of an image's description, without their marks."""
    return "".join(
        as_words(each.content) if each.type == "math_inline" else each.content
        for each in block.children or ()
    )


@dataclass
class Renderer:
    """It collects the images of one text, and a warning for each part that it cannot show as it was meant."""

    album: Album = field(default_factory=Album)
    warnings: list[str] = field(default_factory=list)

    def html(self, blocks: Sequence[Token]) -> str:
        """A link that has `view` in its `meta` is marked with that number."""
        shown_blocks = []
        for block in blocks:
            if block.type in ("heading_open", "heading_close"):
                block.tag = "h3"  # The page has headings of its own above these.
            if block.children:
                block.children = list(self._made_safe(block))
            is_formula = block.type == "math_block"
            shown_blocks.append(
                self._formula(block, block.map[0] + 1 if block.map else 0) if is_formula else block
            )
        mark_questions(shown_blocks)
        return _MARKDOWN.renderer.render(shown_blocks, _MARKDOWN.options, {})

    def _made_safe(self, block: Token) -> Iterator[Token]:
        """A link to a file beside the text keeps only its words."""
        link_tag = "a"
        for token, line in with_lines(block):
            if token.type == "image":
                token = self._image(token, line)
            elif token.type.startswith("math_inline"):
                token = self._formula(token, line)
            elif token.type == "text" and re.search(r"!\[[^\]]*\]\([^)]*\s", token.content):
                self.warnings.append(f"Line {line}: An image's address has a space in it. Write each as %20.")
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
            yield token

    def _image(self, token: Token, line: int) -> Token:
        """The page's script gives the image its address, so that the page holds each only once."""
        address = str(token.attrs["src"])
        try:
            return _ours(f'<img data-image="{self.album.add(address)}" alt="{escape(plain(token))}">', token)
        except ImageError as error:
            self.warnings.append(f"Line {line}: The image {shown(address)} is left out, because {error}.")
            return Token("text", "", 0, content=plain(token))

    def _formula(self, token: Token, line: int) -> Token:
        latex = token.content.strip()
        try:
            return _ours(as_mathml(latex, is_block=token.type != "math_inline"), token)
        except InputError as error:
            self.warnings.append(
                f"Line {line}: The formula {shown(latex)} is shown as typed, because {error}."
            )
            return _ours(f"<code>{escape(latex)}</code>", token)


def _ours(html: str, replaced: Token) -> Token:
    """HTML of our own making, which the renderer leaves as it is."""
    return Token("html_inline", "", 0, level=replaced.level, content=html)
