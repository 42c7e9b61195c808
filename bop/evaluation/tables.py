"""Results as tables for a paper."""

import pandas as pd

from bop.classifiers.registry import METHODS
from bop.evaluation.statistics import summarise
from bop.evaluation.typesetting import WRITERS, joined
from bop.support.phrases import in_words, number, percent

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


def method_at(method: str, value: float | None) -> str:
    """Such as 'BoP, θ = 0.1'."""
    return method if value is None or pd.isna(value) else f"{method}, {symbol_of(method)} = {number(value)}"


def by_setting(results: pd.DataFrame) -> pd.DataFrame:
    """With each value of a sweep as a method of its own, so that no summary averages over the values."""
    if not is_sweep(results):
        return results
    names = list(map(method_at, results["method"], results["parameter"]))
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
        tables.append(WRITERS[form](f"{caption} The best mean is in bold.", head, body, bold))
    return joined(tables)


def plain_table(table: pd.DataFrame, form: str) -> str:
    """Any other table, as it is."""
    body = [
        ["" if pd.isna(each) else f"{each:.4g}" if isinstance(each, float) else str(each) for each in row]
        for row in table.astype(object).to_numpy()
    ]
    return joined([WRITERS[form]("", list(map(str, table)), body, [[False] * table.shape[1]] * len(table))])


def _cell(mean: float, low: float, high: float) -> str:
    return f"{100 * mean:.1f}" + ("" if pd.isna(low) else f" ({100 * low:.1f}–{100 * high:.1f})")
