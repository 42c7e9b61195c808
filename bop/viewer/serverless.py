"""What a lesson asks for that a file without a server cannot do."""

import re

from markdown_it.token import Token

from bop.viewer import prose
from bop.viewer.questions import BOX

_NEEDS_A_SERVER = {
    "Editing": ("Edit", "Cut", "Draw", "Add node", "Delete node", "Undo", "Reset"),
    "Labelling by hand": ("Label as", "Hide label", "New or rename", "New class", "Lasso", "Suggest a node"),
    "Drawing anew": ("Reshuffle", "Draw again"),
    "Pinning a view": ("Pin", "Unpin"),
    "Changing the graph": ("Make it harder", "Ignore direction", "Upload"),
    "Saving": ("Save",),
}
_WHAT = {control: what for what, controls in _NEEDS_A_SERVER.items() for control in controls}
_CONTROL = "|".join(sorted(_WHAT, key=len, reverse=True))
# A control is meant if its name is in bold, or follows a word such as "press".
_ASKS = re.compile(
    rf"(?:\*\*|__)({_CONTROL})…?(?:\*\*|__)|\b(?i:press|click|tap|use|choose|open)(?:\s+(?:on|the))*\s+\W?({_CONTROL})\b"
)
_SENTENCE_END = re.compile(r"(?<=[.!?])(\s+)(?![a-z])")
_LINK = re.compile(r"\]\(|\]\[|://")


def without_dead_instructions(blocks: list[Token], references: dict) -> list[str]:
    """Put a remark in place of each sentence that asks for such a control. Returns a warning for each.

    A sentence that also has a link stays, since that may be the step's view.
    """
    warnings = []
    for block in blocks:
        # An answer to a question asks for nothing.
        if block.type != "inline" or BOX.match(block.content) or not _ASKS.search(block.content):
            continue
        parts, line = _SENTENCE_END.split(block.content), block.map[0] + 1 if block.map else 0
        for place, sentence in enumerate(parts):
            if asked := _ASKS.search(sentence):
                control = asked[1] or asked[2]
                at = line + sentence.count("\n", 0, asked.start())
                warnings.append(f"Line {at}: {control!r} needs a server, so the file says that in its place.")
                remark = f"*{_WHAT[control]} needs the dashboard, and cannot be done in this file.*"
                parts[place] = (
                    f"{sentence} {remark}" if _LINK.search(sentence) else remark + "\n" * sentence.count("\n")
                )
            line += sentence.count("\n")
        prose.reword(block, re.sub(r"\n[ \t]+", "\n", "".join(parts)), references)
    return warnings
