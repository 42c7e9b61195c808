"""Write a table in Markdown or LaTeX. Names stay text in both."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

_LATEX = {letter: "\\" + letter for letter in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # After the end of a row, LaTeX would take a bracket or a star for part of that command.
    "*": "{*}",
    "`": "{`}",
    **dict(
        zip(
            "–—‘’“”„…«»¡¿",
            ["--", "---", "{`}", "{'}", "``", "''", ",,", r"\dots{}", "``", "''", "!`", "?`"],
            strict=True,
        )
    ),
    **{
        sign: f"${name}$"
        for sign, name in zip(
            "±−×·≤≥→°µ",
            [r"\pm", "-", r"\times", r"\cdot", r"\le", r"\ge", r"\to", r"^\circ", r"\mu"],
            strict=True,
        )
    },
    '"': "''",
    "‐": "-",
    "‑": "-",
    "ς": r"$\varsigma$",
    "ο": "o",
    "ı": r"\i{}",
    # TeX has no command for a Greek capital that looks like a Latin one.
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)),
    **{
        letter: rf"\{name}{{}}"
        for letter, name in zip("ßæÆœŒøØłŁ", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L"], strict=True)
    },
}
# The sizes of an `article`, with room to spare. A character of a table is at most about 4.5 points wide.
_TEXT_WIDTH, _CHARACTER, _BETWEEN_COLUMNS, _WIDEST_CELL, _ROWS_ON_A_PAGE = 340, 4.5, 8, 28, 44
_LONGEST_WORD = 15
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def _markdown(caption: str, head: list[str], body: Sequence[list[str]], bold: list[list[bool]]) -> str:
    def text(words: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&~$#!]", r"\\\g<0>", " ".join(str(words).split()))

    rows = [list(map(text, head)), [":--", *["--:"] * (len(head) - 1)]]
    rows += _marked(body, bold, text, "**{}**")
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([text(caption), "", *lines] if caption else lines) + "\n"


def _latex(caption: str, head: list[str], body: Sequence[list[str]], bold: list[list[bool]]) -> str:
    """LaTeX that needs no package. What would not fit an article's page goes on in further tables."""
    rows, marks, naming = [head, *body], [[False] * len(head), *bold], _naming_columns(body)
    widest = min(_WIDEST_CELL, int((_TEXT_WIDTH / (naming + 1) - _BETWEEN_COLUMNS) / _CHARACTER))
    widths = [min(max(map(len, column)), widest) for column in zip(*rows, strict=True)]
    tables: list[str] = []
    for columns in _column_groups(widths, naming):
        for page in _pages([[row[at] for at in columns] for row in rows], widest):
            cells = [[rows[row][at] for at in columns] for row in (0, *page)]
            strong = [[marks[row][at] for at in columns] for row in (0, *page)]
            tables.append(
                _latex_table("Continued." if tables and caption else caption, cells, strong, widest)
            )
    return "".join(tables)


def joined(tables: Sequence[str]) -> str:
    """LaTeX's tables wait for room on a page, and it stops with an error once too many are waiting."""
    numbers = count(1)
    return re.sub(
        r"(?m)^\\end\{table\}\n",
        lambda end: end[0] + "\\clearpage\n" * (next(numbers) % 16 == 0),
        "\n".join(tables),
    )


def _naming_columns(body: Sequence[list[str]]) -> int:
    """How many of the first columns it takes to tell the rows apart, up to three."""
    return next((first for first in (1, 2) if len({tuple(row[:first]) for row in body}) == len(body)), 3)


def _column_groups(widths: list[int], naming: int) -> Iterator[list[int]]:
    """The columns of each table. Every one starts with the `naming` columns, and all are about as wide."""

    def points(columns: Sequence[int]) -> float:
        return sum(_CHARACTER * widths[at] + _BETWEEN_COLUMNS for at in columns)

    first, rest = list(range(len(widths)))[:naming], list(range(len(widths)))[naming:]
    for size in range(len(rest), 0, -1):
        even = -(-len(rest) // -(-len(rest) // size))
        groups = [first + rest[at : at + even] for at in range(0, len(rest), even)]
        if size == 1 or max(map(points, groups)) <= _TEXT_WIDTH:
            yield from groups
            return
    yield first


def _pages(rows: Sequence[list[str]], widest: int) -> Iterator[list[int]]:
    """The numbers of the rows under the heading, a page at a time. A long cell takes several lines."""
    page: list[int] = []
    lines = 0
    for number, row in enumerate(rows[1:], 1):
        height = max(map(len, row)) // widest + 1 + (max(map(len, row)) > widest)
        if page and lines + height > _ROWS_ON_A_PAGE:
            yield page
            page, lines = [], 0
        page.append(number)
        lines += height
    yield page


def _latex_table(caption: str, cells: list[list[str]], bold: list[list[bool]], widest: int) -> str:
    wrapped = f"p{{{_CHARACTER * widest:g}pt}}"
    kinds = [
        wrapped if max(map(len, column)) > widest else "r" if at else "l"
        for at, column in enumerate(zip(*cells, strict=True))
    ]
    top, *rows = (
        " & ".join(row) + r" \\"
        for row in _marked(cells, bold, partial(_latex_cell, widest=widest), r"\textbf{{{}}}")
    )
    lines = [
        r"\begin{table}",
        rf"\centering\footnotesize\setlength{{\tabcolsep}}{{{_BETWEEN_COLUMNS // 2}pt}}",
        *([rf"\caption{{{_breakable(caption)}}}"] if caption else []),
        rf"\begin{{tabular}}{{{''.join(kinds)}}}",
        *(r"\hline", top, r"\hline", *rows, r"\hline"),
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _latex_cell(words: str, widest: int) -> str:
    return _latex_text(words) if len(words) <= widest else r"\rightskip=0pt plus 1fil " + _breakable(words)


def _breakable(words: str) -> str:
    """So that a line may also end within a very long word."""
    pieces = (re.findall(".{1,4}", word) if len(word) > _LONGEST_WORD else [word] for word in words.split())
    return " ".join(r"\hspace{0pt plus 2pt}".join(map(_latex_text, each)) for each in pieces)


def _marked(
    body: Sequence[list[str]], bold: list[list[bool]], text: Callable[[str], str], strong: str
) -> list[list[str]]:
    return [
        [strong.format(text(cell)) if is_bold else text(cell) for cell, is_bold in zip(*row, strict=True)]
        for row in zip(body, bold, strict=True)
    ]


def _latex_text(words: str) -> str:
    """ASCII alone. A letter that plain LaTeX lacks is written as its code point, such as U+4E2D."""

    def spelt(letter: str) -> str:
        base, *marks = list(unicodedata.normalize("NFD", letter))
        if letter in _LATEX or (letter.isascii() and letter.isprintable()):
            return _LATEX.get(letter, letter)
        if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
            return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
        if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER ([A-Z]+)", unicodedata.name(base, "")):
            name = greek[2].lower().replace("lamda", "lambda")
            if base in _LATEX or "Α" <= base <= "ω":
                return _LATEX.get(base, rf"$\{name if greek[1] == 'SMALL' else name.title()}$")
        if base.isascii() and base.isalpha():  # Plain LaTeX lacks this accent, as in ę.
            return base
        return f"{{[}}U+{ord(letter):04X}]"

    return "".join(map(spelt, unicodedata.normalize("NFC", " ".join(str(words).split()))))


WRITERS = {"markdown": _markdown, "latex": _latex}
