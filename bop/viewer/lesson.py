"""A lesson, read from Markdown: each heading starts a step, and the step's first link is its view.

Only a link's page and parameters count, so one that was copied on any host, under any prefix, works here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from urllib.parse import parse_qsl, urlsplit

from markdown_it.token import Token

from bop.errors import InputError
from bop.viewer import prose
from bop.viewer.settings import PAGE_ADDRESSES

_BARE_ADDRESS = re.compile(r"(?<!\S)(?<!\]: )https?://[^\s<>]*[^\s<>.,;:!?)]")
_BROKEN_LINK = re.compile(r"\]\([^)]*\?\w+=")  # Markdown leaves a link as text if its address has a space.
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


def steps_of(text: str) -> list[Step]:
    """The steps of a lesson. One without a link keeps the view of the step before it."""
    sections = _sections(prose.parse(_BARE_ADDRESS.sub(r"<\g<0>>", text)))
    if not sections:
        raise InputError("It has no step. Start each step with a heading, such as '## Paths'.")
    roots = {link.root for _, blocks in sections for _, link in _links(blocks) if _names_a_page(link)}
    steps: list[Step] = []
    for title, blocks in sections:
        views: list[Link] = []
        links = list(_links(blocks))
        for token, link in links:
            if not views and _is_another_site(link, [each for _, each in links]):
                continue
            if _is_a_prefix(link, roots):
                link = Link("", link.parameters, f"{link.root}{link.page}/", link.line)
            # A later link may lead anywhere. Only one with a view's parameters or its root opens a view.
            is_beside_first = bool(views and views[0].root and link.root == views[0].root)
            if not views or is_beside_first or (link.parameters and link.root in roots):
                token.meta["view"] = len(views)
                views.append(link)
        inherited = steps[-1].views[:1] if steps else (Link(),)
        steps.append(Step(title, prose.render(blocks), tuple(views) or inherited, bool(views)))
    return steps


def _sections(blocks: list[Token]) -> list[tuple[str, list[Token]]]:
    """Each step's title and blocks. A first heading above all others is the title of the whole lesson."""
    headings = [at for at, block in enumerate(blocks) if block.type == "heading_open" and block.level == 0]
    if len(headings) > 1 and all(blocks[headings[0]].tag < blocks[at].tag for at in headings[1:]):
        headings = headings[1:]
    starts = [at for at in headings if blocks[at].tag == min(blocks[each].tag for each in headings)]
    ends = [*starts[1:], len(blocks)]
    # A heading is three tokens: its opening, its words and its close.
    return [
        (prose.plain(blocks[at + 1]), blocks[at + 3 : end]) for at, end in zip(starts, ends, strict=False)
    ]


def _links(blocks: list[Token]) -> Iterator[tuple[Token, Link]]:
    for block in blocks:
        line = block.map[0] + 1 if block.map else 0
        for token in block.children or ():
            if token.type in ("softbreak", "hardbreak"):
                line += 1
            elif token.type == "text" and _BROKEN_LINK.search(token.content):
                raise InputError(f"Line {line}: A link's address has a space in it. Write each as %20.")
            elif token.type == "link_open":
                yield token, _link(str(token.attrs["href"]), line)


def _link(address: str, line: int) -> Link:
    parts = urlsplit(address)
    prefix, slash, page = parts.path.rpartition("/")
    if not page and prefix.rpartition("/")[2] in PAGE_ADDRESSES[1:]:  # As in /Theta/
        prefix, slash, page = prefix.rpartition("/")
    root = parts.netloc + ((prefix + slash) or ("/" if parts.netloc else ""))
    return Link(page, dict(parse_qsl(parts.query)), root, line)


def _names_a_page(link: Link) -> bool:
    return link.page in PAGE_ADDRESSES and bool(link.page or link.parameters)


def _is_another_site(link: Link, links: list[Link]) -> bool:
    """Whether a link is to the front page of some site, in a step whose views are on another."""
    roots = {each.root for each in links if _names_a_page(each)}
    return not link.page and bool(roots) and link.root not in roots


def _is_a_prefix(link: Link, roots: set[str]) -> bool:
    """Whether an address such as /class/graphs?theta=1 is Explore's, and not a page that is misspelt."""
    if link.page in PAGE_ADDRESSES or not link.parameters:
        return False
    if f"{link.root}{link.page}/" in roots:
        return True
    is_misspelt = link.root in roots or get_close_matches(
        link.page.capitalize(), PAGE_ADDRESSES, 1, _MISSPELT
    )
    return not is_misspelt and {"graph", "seed"} <= link.parameters.keys()  # The address bar gives both.
