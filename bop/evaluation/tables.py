"""Results as tables for a paper, in Markdown or LaTeX. Names stay text in both."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import pandas as pd

from bop.classifiers.registry import METHODS
from bop.evaluation.statistics import summarise
from bop.support.phrases import in_words, number, percent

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
    "±": r"$\pm$",
    "θ": r"$\theta$",
    "λ": r"$\lambda$",
    "α": r"$\alpha$",
    **{
        letter: rf"\{name}{{}}"
        for letter, name in zip("ßæÆœŒøØłŁ", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L"], strict=True)
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


PROTOCOLS = (
    "Rates in tenths follow the paper's protocol; at the others, a run is one draw with balanced tuning."
)


def label_counts(results: pd.DataFrame) -> dict[float, str]:
    """For one graph: how many labels each rate means, if the table says so."""
    if "labels" not in results:
        return {}
    counts = results.dropna(subset="labels").groupby("rate")["labels"].first()
    return {rate: f"{count:,.1f}".removesuffix(".0") for rate, count in counts.items()}


def what_rates_mean(results: pd.DataFrame, graph: str) -> str:
    """'On football, 1% and 2% mean 12 labels; 30% means 34.5.' Or nothing, if the table does not say."""
    rates: dict[str, list[str]] = {}
    for rate, count in label_counts(results).items():
        rates.setdefault(count, []).append(percent(rate))
    said = [f"{in_words(each)} {'mean' if each[1:] else 'means'} {count}" for count, each in rates.items()]
    return f"On {graph}, {'; '.join([f'{said[0]} labels', *said[1:]])}." if said else ""


def is_sweep(results: pd.DataFrame) -> bool:
    """Whether the table is one of `sweep`, in which each value of a parameter has rows of its own."""
    return "parameter" in results and "rotation" not in results and bool(results["parameter"].notna().any())


def symbol_of(method: str) -> str:
    """The symbol of a method's parameter. A table does not record that of a user's method."""
    return METHODS[method].symbol if method in METHODS else "parameter"


def by_setting(results: pd.DataFrame) -> pd.DataFrame:
    """With each value of a sweep as a method of its own, so that no summary averages over the values."""
    if not is_sweep(results):
        return results
    pairs = zip(results["method"], results["parameter"], strict=True)
    names = [
        name if pd.isna(value) else f"{name}, {symbol_of(name)} = {number(value)}" for name, value in pairs
    ]
    return results.assign(method=names).drop(columns="parameter")


def accuracy_tables(results: pd.DataFrame, form: str) -> str:
    """For each graph, methods × rates: the mean accuracy and its 95% interval, the best in bold."""
    results, tables = by_setting(results), []
    for graph, rows in results.groupby("graph", sort=False) if "graph" in results else [("", results)]:
        summary = summarise(rows)
        summary["cell"] = [_cell(*row) for row in summary[["accuracy", "low", "high"]].to_numpy()]
        summary["best"] = summary["accuracy"].round(12) == summary.groupby("rate")["accuracy"].transform(
            "max"
        ).round(12)
        cells, best = (
            summary.pivot(index="method", columns="rate", values=each).loc[summary["method"].unique()]
            for each in ("cell", "best")
        )
        runs = " to ".join(map(str, sorted({summary["runs"].min(), summary["runs"].max()})))
        caption = f"Accuracy{f' on {graph}' if graph else ''} in percent, by labelling rate"
        caption += (
            f": the mean of {runs} runs, and its 95% confidence interval." if runs != "1" else ", in one run."
        )
        if "labels" in summary:
            caption += f" {PROTOCOLS}"
        counts = label_counts(summary)
        head = [
            "Method",
            *(percent(rate) + (f" ({counts[rate]} labels)" if rate in counts else "") for rate in cells),
        ]
        body = cells.fillna("").reset_index().to_numpy().tolist()
        bold = [[False, *row] for row in best.eq(True).to_numpy().tolist()]
        tables.append(_WRITERS[form](f"{caption} The best mean is in bold.", head, body, bold))
    return "\n".join(tables)


def plain_table(table: pd.DataFrame, form: str) -> str:
    """Any other table, as it is."""
    body = [
        ["" if pd.isna(each) else f"{each:.4g}" if isinstance(each, float) else str(each) for each in row]
        for row in table.astype(object).to_numpy()
    ]
    return _WRITERS[form]("", list(map(str, table)), body, [[False] * table.shape[1]] * len(table))


def _cell(mean: float, low: float, high: float) -> str:
    return f"{100 * mean:.1f}" + ("" if pd.isna(low) else f" ({100 * low:.1f}–{100 * high:.1f})")


def _markdown(caption: str, head: list[str], body: Sequence[list[str]], bold: list[list[bool]]) -> str:
    def text(words: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&~$#!]", r"\\\g<0>", " ".join(str(words).split()))

    rows = [list(map(text, head)), [":--", *["--:"] * (len(head) - 1)]]
    rows += _marked(body, bold, text, "**{}**")
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([text(caption), "", *lines] if caption else lines) + "\n"


def _latex(caption: str, head: list[str], body: Sequence[list[str]], bold: list[list[bool]]) -> str:
    """A table in LaTeX that needs no package."""
    top, *rows = (
        " & ".join(row) + r" \\"
        for row in [map(_latex_text, head), *_marked(body, bold, _latex_text, r"\textbf{{{}}}")]
    )
    start = [
        r"\begin{table}",
        r"\centering\footnotesize",
        *([rf"\caption{{{_latex_text(caption)}}}"] if caption else []),
    ]
    columns = rf"\begin{{tabular}}{{l{'r' * (len(head) - 1)}}}"
    lines = [*start, columns, r"\hline", top, r"\hline", *rows, r"\hline", r"\end{tabular}", r"\end{table}"]
    return "\n".join(lines) + "\n"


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
        return "--" if letter == "–" else f"{{[}}U+{ord(letter):04X}]"

    return "".join(map(spelt, unicodedata.normalize("NFC", " ".join(str(words).split()))))


_WRITERS = {"markdown": _markdown, "latex": _latex}
