"""A lesson, read from Markdown: each heading starts a step, and the step's first link is its view.

Only a link's page and parameters count, so one that was copied on any host, under any prefix, works here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlsplit

from markdown_it.token import Token

from bop.errors import InputError
from bop.support.limits import MAX_STEPS, MAX_VIEWS
from bop.viewer import prose
from bop.viewer.images import Album, Image
from bop.viewer.serverless import without_dead_instructions
from bop.viewer.settings import PAGE_ADDRESSES, SETTINGS

_FRONT_TITLE = re.compile(r"""(?m)^title:[ \t]*["']?(.*?)["']?[ \t]*$""")
_BROKEN_LINK = re.compile(r"\]\([^)]*\?\w+=")
# Marks that end a quotation or a sentence, which the finder of bare addresses takes for a part of them
_CLOSING = re.compile(f"(?:{'|'.join(map(quote, '”’»“«…。，）」'))}|[.,;:!?])+$")
_MISSPELT = 0.8  # How close a word must be to a page's name, from 0 to 1, to be taken for a slip.


@dataclass(frozen=True)
class Link:
    """A link to the dashboard. `root` is its host and prefix, and `line` is where the file has it.

    `page` is what its address ends in: nothing for Explore.
    """

    page: str = ""
    parameters: dict[str, str] = field(default_factory=dict)
    root: str = ""
    line: int = 0


@dataclass(frozen=True)
class Step:
    """`views` starts with the step's own. The others are those that later links in its text open.

    Unless it `has_link`, its view is the very same object as that of the step before it.
    """

    title: str
    html: str
    views: tuple[Link, ...]
    has_link: bool


@dataclass(frozen=True)
class Lesson:
    """`images` are by the names that the steps' HTML has for them. `warnings` name their lines."""

    title: str
    steps: list[Step]
    images: dict[str, Image]
    warnings: list[str]


def lesson_of(text: str, folder: Path | None = None, for_a_file: bool = False) -> Lesson:
    """The images are those in `folder`. In a lesson `for_a_file`, what needs a server gives way to a remark.

    A step without a link keeps the view of the step before it. Text above the first step starts that one.
    """
    references: dict = {}
    blocks = prose.parse(text, references)
    title, preface, sections = _sections(blocks)
    if not sections:
        raise InputError("It has no step. Start each step with a heading, such as '## Paths'.")
    if len(sections) > MAX_STEPS:
        raise InputError(f"It has {len(sections):,} steps, and the limit is {MAX_STEPS}.")
    renderer = prose.Renderer(
        Album(folder), without_dead_instructions(blocks, references) if for_a_file else []
    )
    links = [list(_links([heading, *body])) for heading, body in sections]
    roots = {link.root for each in links for _, link in each if _names_a_page(link)}
    # A link above the first step is no step's view unless it surely is one to the dashboard.
    links[0] += [
        pair
        for pair in _links(preface)
        if _is_copied(pair[1]) or (pair[1].parameters and pair[1].root in roots)
    ]
    views = [_views(each, roots) for each in links]
    if (count := sum(map(len, views))) > MAX_VIEWS:
        raise InputError(f"It has {count:,} links to the dashboard, and the limit is {MAX_VIEWS}.")
    steps: list[Step] = []
    for (heading, body), own in zip(sections, views, strict=True):
        inherited = steps[-1].views[:1] if steps else (Link(),)
        html = renderer.html(body if steps else preface + body)
        steps.append(Step(prose.plain(heading), html, tuple(own) or inherited, bool(own)))
    return Lesson(title, steps, renderer.album.images, renderer.warnings)


def _views(links: list[tuple[Token, Link]], roots: set[str]) -> list[Link]:
    """Those of a step's links that open a view. Their tokens are marked with their numbers."""
    views: list[Link] = []
    own_roots = {link.root for _, link in links if _names_a_page(link)}
    for token, link in links:
        is_another_site = not link.page and bool(own_roots) and link.root not in own_roots
        if not views and (is_another_site or _is_a_reference(link, roots)):
            continue
        if _is_a_prefix(link, roots):
            link = Link("", link.parameters, f"{link.root}{link.page}/", link.line)
        # A later link may lead anywhere. Only one with a view's parameters or its root opens a view.
        is_beside_first = bool(views and views[0].root and link.root == views[0].root)
        if not views or is_beside_first or (link.parameters and link.root in roots):
            token.meta["view"] = len(views)
            views.append(link)
    return views


def _sections(blocks: list[Token]) -> tuple[str, list[Token], list[tuple[Token, list[Token]]]]:
    """The lesson's title, the blocks above its first step, and each step's heading and blocks.

    A first heading above all others is the title, unless the front matter has one.
    """
    headings = [at for at, block in enumerate(blocks) if block.type == "heading_open" and block.level == 0]
    named = _FRONT_TITLE.search(blocks[0].content) if blocks and blocks[0].type == "front_matter" else None
    title, skipped = named[1] if named else "", range(0)
    # A heading is three tokens: its opening, its words and its close.
    if len(headings) > 1 and all(blocks[headings[0]].tag < blocks[at].tag for at in headings[1:]):
        first, *headings = headings
        title, skipped = title or prose.plain(blocks[first + 1]), range(first, first + 3)
    top = min((blocks[at].tag for at in headings), default="")
    starts = [at for at in headings if blocks[at].tag == top]
    preface = [blocks[at] for at in range(min(starts, default=0)) if at not in skipped]
    ends = [*starts[1:], len(blocks)]
    return (
        title,
        preface,
        [(blocks[at + 1], blocks[at + 3 : end]) for at, end in zip(starts, ends, strict=False)],
    )


def _links(blocks: list[Token]) -> Iterator[tuple[Token, Link]]:
    for block in blocks:
        before = ""
        for token, line in prose.with_lines(block):
            # A link whose address has a space stays text, though its start may pass for a bare address.
            is_cut = token.markup == "linkify" and before.endswith("](")
            if is_cut or (token.type == "text" and _BROKEN_LINK.search(token.content)):
                raise InputError(f"Line {line}: A link's address has a space in it. Write each as %20.")
            if token.type == "link_open":
                address = str(token.attrs["href"])
                if token.markup == "linkify":  # It also takes in the _ that ends italics.
                    address = _CLOSING.sub("", address).removesuffix("_" * before.endswith("_"))
                yield token, _link(address, line)
            before = token.content


def _link(address: str, line: int) -> Link:
    try:
        parts = urlsplit(address)
    except ValueError:
        raise InputError(f"Line {line}: The address {address[:60]!r} is not valid.") from None
    prefix, slash, page = parts.path.rpartition("/")
    if not page and prefix.rpartition("/")[2] in PAGE_ADDRESSES[1:]:  # As in /Theta/
        prefix, slash, page = prefix.rpartition("/")
    root = parts.netloc + ((prefix + slash) or ("/" if parts.netloc else ""))
    return Link(page, dict(parse_qsl(parts.query)), root, line)


def _names_a_page(link: Link) -> bool:
    return link.page in PAGE_ADDRESSES and bool(link.page or link.parameters)


def _is_a_reference(link: Link, roots: set[str]) -> bool:
    """Whether a link leads to another site, such as Wikipedia, in a lesson whose dashboard is at `roots`."""
    host, ours = link.root.partition("/")[0], {root.partition("/")[0] for root in roots}
    is_a_site = bool(re.search(r"\.[a-z]+$", host)) and bool(ours) and host not in ours
    has_a_page = bool(link.page and get_close_matches(link.page.capitalize(), PAGE_ADDRESSES, 1, _MISSPELT))
    return is_a_site and not has_a_page and link.parameters.keys().isdisjoint(SETTINGS)


def _is_copied(link: Link) -> bool:
    """Whether it has what the dashboard's address bar always gives."""
    return {"graph", "seed"} <= link.parameters.keys()


def _is_a_prefix(link: Link, roots: set[str]) -> bool:
    """Whether an address such as /class/graphs?theta=1 is Explore's, and not a page that is misspelt."""
    if link.page in PAGE_ADDRESSES or not link.parameters:
        return False
    if f"{link.root}{link.page}/" in roots:
        return True
    is_misspelt = link.root in roots or get_close_matches(
        link.page.capitalize(), PAGE_ADDRESSES, 1, _MISSPELT
    )
    return not is_misspelt and _is_copied(link)
