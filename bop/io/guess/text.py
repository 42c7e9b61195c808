"""What stands between the cells of a text file, and which repairs it needs before it is split."""

import re

from bop.io import words
from bop.io.cells import is_number
from bop.io.guess.evidence import Seen

_LONGEST_HEADING = 4  # Words


def judge_separator(sample: list[str]) -> str:
    rows = [line.split() for line in sample[len(sample) > 2 :]]
    if all(len(row) > 1 and all(is_number(cell) and cell[-1] != "," for cell in row) for row in rows):
        return " " if " " in "".join(sample) else "\t"
    for line in sample[: Seen.TOP_ROWS]:
        for mark in "\t;|,":
            if mark in line and words.find_ends(line.split(mark)):
                return mark
    return _commonest_mark(sample)


def _commonest_mark(sample: list[str]) -> str:
    counts = {mark: sum(mark in line.strip(" ") for line in sample) for mark in "\t;|,"}
    best = max(counts, key=lambda mark: counts[mark])
    if 2 * counts[best] < len(sample) <= 2 * sum(" " in line.strip() for line in sample):
        return " "
    return best if counts[best] else ","


def judge_no_break_spaces(sample: list[str]) -> bool:
    """Whether white space divides the table, so that a no-break space may part two cells."""
    if 2 * sum(bool(re.search(r"[;|]|\D,|,\D|,.*,", line)) for line in sample) >= len(sample):
        return False
    text = "".join(sample)
    return not all("\t" in line for line in sample) and (" " in text or not re.search("[\t,]", text))


def judge_final_semicolons(sample: list[str]) -> bool:
    return len(sample) > 1 and all(re.fullmatch(r"[^;\t ,]*+[\t ,][^;]*+;\s*", line) for line in sample)


def judge_colon_lists(sample: list[str]) -> bool:
    """Whether lines are like 'a: b, c' or 'a: [b, c]', in which the colon parts cells as the commas do."""
    sample = sample[1:] if len(sample) > 3 and ":" not in sample[0] else sample  # A title
    sample = [line for line in sample if not re.fullmatch(r"[^\s:,;|]+\s*", line)]  # Nodes without edges
    heads = {head[0] for line in sample if (head := re.match(r"[^:,;|\t]++:(?=\s|$)", line))}
    listed = "".join(line.partition(":")[2] for line in sample)
    return len(heads) == len(sample) > 1 and ":" not in listed and "," in listed


def judge_aligned_tabs(sample: list[str]) -> bool:
    """Whether the rows have equally many cells only if a run of tabs counts as one."""
    rows = [line.strip("\t").split("\t") for line in sample]
    return len({len(row) for row in rows}) > 1 and len({len(row) - row.count("") for row in rows}) == 1


def names_roles(names: list[str]) -> bool:
    return bool(words.find_ends(names[:3]) or words.find_twins(names) or words.is_node_header(names))


def is_numbered(rows: list[list[str]]) -> bool:
    return all(row and is_number(row[0]) for row in rows[len(rows) > 1 :])


def has_named_ends(rows: list[list[str]]) -> bool:
    return any(map(words.find_ends, rows[: Seen.TOP_ROWS]))


def judge_commented_header(line: str, names: list[str], rows: list[list[str]], adjacent: bool) -> bool:
    """Whether a comment above the table, such as '# source,target', is really its header.

    `names` are its cells. It is if they are known headings. It also is if it stands right above the rows
    (`adjacent`), splits into short words, and is told from them by a space after its mark or by their
    numbers. It never is if the rows have a header that names the ends.
    """
    worded = all(name and not is_number(name) and len(name.split()) <= _LONGEST_HEADING for name in names)
    unlike = is_numbered(rows) or line[1:2].isspace() or any(map(is_number, rows[0]))
    return not has_named_ends(rows) and (
        names_roles(names) or (adjacent and len(names) > 1 and worded and unlike)
    )
