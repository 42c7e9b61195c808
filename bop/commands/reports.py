"""What `bop report`, `bop evaluate` and `bop sweep` make of their results: tables, and a figure."""

import sys
from argparse import Namespace
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import pandas as pd

import bop
from bop.commands.console import say
from bop.commands.files import write
from bop.errors import InputError
from bop.evaluation import statistics, tables

REPORTS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "rotations": lambda results: results,
    "runs": lambda results: statistics.with_label_counts(
        statistics.run_means(results).stack().round(8).rename("accuracy").reset_index(), results
    ),
    "summary": statistics.summarise,
    "t-tests": statistics.t_tests,
    "win-tie-lose": statistics.win_tie_lose,
    "borda": statistics.borda,
}
_PICTURES = (".svg", ".pdf", ".png")


def check_figure(arguments: Namespace) -> None:
    """Refuse, before any work is done, a figure that cannot be written."""
    if arguments.figure is None:
        return
    path = Path(arguments.figure)
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: name a file in a folder that exists.")
    if path.suffix.lower() not in (".html", *_PICTURES):
        raise InputError(f"Cannot write {path}: end a figure's name in .html, .svg, .pdf or .png.")
    if arguments.output and path.resolve() == Path(arguments.output).resolve():
        raise InputError(f"Cannot write both the table and the figure to {path}.")
    if path.suffix.lower() in _PICTURES and not find_spec("kaleido"):
        raise InputError(
            f'Writing {path.suffix} needs Chrome or Chromium, and: pip install ".[figures]". HTML does not.'
        )


def write_report(results: pd.DataFrame, arguments: Namespace, report: str) -> None:
    """The report of this name, in the format that is asked for; and the figure, if one is."""
    form = getattr(arguments, "format", "csv")
    table = REPORTS[report](results if report == "rotations" else tables.by_setting(results))
    if report in ("summary", "t-tests", "win-tie-lose") and results["run"].nunique() < 2:
        say("Intervals and t-tests need at least two runs, so no difference counts as significant.")
    if "labels" in results:
        graphs = results.groupby("graph", sort=False) if "graph" in results else [("this graph", results)]
        say(*(tables.what_rates_mean(rows, str(name)) for name, rows in graphs))
    if form == "csv":
        write(table, arguments)
    else:
        text = (
            tables.accuracy_tables(results, form) if report == "summary" else tables.plain_table(table, form)
        )
        if arguments.output:
            Path(arguments.output).write_bytes(text.encode())
        else:
            sys.stdout.buffer.write(text.encode())
            sys.stdout.flush()
    write_figure(results, arguments)


def write_figure(results: pd.DataFrame, arguments: Namespace) -> None:
    if not getattr(arguments, "figure", None):
        return
    figure, path = bop.plot(results), Path(arguments.figure)
    if path.suffix.lower() == ".html":
        figure.write_html(path, include_plotlyjs=True)
        return
    import kaleido
    from kaleido.errors import ChromeNotFoundError

    form, size = path.suffix[1:].lower(), {side: figure.layout[side] for side in ("width", "height")}
    try:
        # Plotly's own `write_image` would fetch MathJax from a public server, and has no way to say no.
        options = {"format": form, "scale": 2 if form == "png" else 1, **size}
        path.write_bytes(kaleido.calc_fig_sync(figure, opts=options, kopts={"mathjax": False}))
    except (RuntimeError, ValueError, ChromeNotFoundError) as error:
        cause = " ".join(str(error).split())[:200]
        raise InputError(
            f"Cannot write {path}, which needs Chrome or Chromium; HTML does not. {cause}"
        ) from None
