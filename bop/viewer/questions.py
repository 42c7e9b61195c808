"""A task list with a tick is a question. `browser/prose.js` reveals its ticks, and the quotation after it."""

import hashlib
import re

from markdown_it.token import Token

BOX = re.compile(r"\[ ?([xX]?) ?\]\s+")


def mark_questions(blocks: list[Token]) -> None:
    """Give the tokens of each question the classes and data that the browser looks for."""
    for start, block in enumerate(blocks):
        if block.type not in ("bullet_list_open", "ordered_list_open"):
            continue
        end = _close_of(blocks, start)
        items = [
            at
            for at in range(start, end)
            if blocks[at].type == "list_item_open" and blocks[at].level == block.level + 1
        ]
        words = [
            blocks[at + 2] for at in items if at + 2 < end
        ]  # After the item's and its paragraph's opening
        boxes = [_box_of(each) for each in words]
        if len(words) < len(items) or None in boxes or "x" not in boxes:
            continue
        before = next((each.content for each in reversed(blocks[:start]) if each.type == "inline"), "")
        wording = "\n".join([before, *(each.content for each in words)])
        block.attrs = {
            "class": "bop-question",
            "data-question": hashlib.sha256(wording.encode()).hexdigest()[:16],
        }
        for at, inline, box in zip(items, words, boxes, strict=True):
            assert inline.children
            inline.children[0].content = BOX.sub("", inline.children[0].content, count=1)
            blocks[at].attrs = {"data-right": int(box == "x")}
        if blocks[end + 1 :] and blocks[end + 1].type == "blockquote_open":
            blocks[end + 1].attrs = {"class": "bop-why", "hidden": ""}


def _close_of(blocks: list[Token], start: int) -> int:
    return next(at for at in range(start + 1, len(blocks)) if blocks[at].level == blocks[start].level)


def _box_of(inline: Token) -> str | None:
    """'x', or '' for an empty one, if the text starts with a box."""
    found = (
        BOX.match(inline.children[0].content)
        if inline.children and inline.children[0].type == "text"
        else None
    )
    return found[1].lower() if found else None
