"""Summaries of the table that `evaluate` returns. The unit of every test is a run's mean over its rotations.

A table may hold several graphs, told apart by a `graph` column. If it has a column of `labels`, so does each
summary in which a rate means one number of labels.
"""

import numpy as np
import pandas as pd
from scipy import stats

from bop.errors import InputError

LEVEL = 0.05


def run_means(results: pd.DataFrame) -> pd.DataFrame:
    """A row for each graph, rate and run, and a column for each method, with its mean accuracy."""
    if missing := {"method", "rate", "run", "accuracy"} - set(getattr(results, "columns", ())):
        raise InputError(f"Expected a table from bop.evaluate; this one lacks {', '.join(sorted(missing))}.")
    named = results if "graph" in results else results.assign(graph="graph")
    means = named.groupby(["graph", "rate", "run", "method"], sort=False)["accuracy"].mean().unstack("method")
    return means[list(results["method"].unique())].dropna()


def summarise(results: pd.DataFrame) -> pd.DataFrame:
    """Each method's mean accuracy at each rate, with a 95% confidence interval from Student's t.

    With a single run there is no interval, and `low` and `high` are missing.

    Parameters
    ----------
    results : DataFrame
        A table from `evaluate`. A `graph` column tells several graphs apart.

    Returns
    -------
    DataFrame
        The columns are `rate`, `method`, `runs`, `accuracy`, `low` and `high`.

    Examples
    --------
    >>> runs = pd.DataFrame({"method": ["BoP", "HF"] * 3, "rate": 0.1, "run": [0, 0, 1, 1, 2, 2]})
    >>> runs["accuracy"] = [0.8, 0.6, 0.9, 0.6, 0.7, 0.6]
    >>> summarise(runs)["accuracy"].round(2).tolist()
    [0.8, 0.6]
    """
    by_method = run_means(results).stack().groupby(["graph", "rate", "method"], sort=False)
    table = by_method.agg(["count", "mean", "sem"]).rename(columns={"count": "runs", "mean": "accuracy"})
    half = table.pop("sem") * stats.t.ppf(1 - LEVEL / 2, table["runs"] - 1)
    table = table.assign(
        low=(table["accuracy"] - half).clip(lower=0), high=(table["accuracy"] + half).clip(upper=1)
    )
    return _as_given(table.reset_index(), results)


def t_tests(results: pd.DataFrame) -> pd.DataFrame:
    """For each rate and ordered pair, a one-sided paired t-test that `method` is more accurate than `rival`.

    The methods share their splits, so the runs are paired. `wins` is whether `p_value` is below 5%.
    A single run, or no difference in any run, is no evidence, and gives 1.

    Parameters
    ----------
    results : DataFrame
        A table from `evaluate`. A `graph` column tells several graphs apart.

    Returns
    -------
    DataFrame
        The columns are `rate`, `method`, `rival`, `difference`, `p_value` and `wins`.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section VI-C.

    Examples
    --------
    >>> runs = pd.DataFrame({"method": ["BoP", "HF"] * 3, "rate": 0.1, "run": [0, 0, 1, 1, 2, 2]})
    >>> runs["accuracy"] = [0.8, 0.6, 0.9, 0.6, 0.7, 0.6]
    >>> t_tests(runs)["p_value"].round(3).tolist()
    [0.037, 0.963]
    """
    rows = []
    for (graph, rate), means in run_means(results).groupby(["graph", "rate"], sort=False):
        gaps = (means.to_numpy()[:, :, None] - means.to_numpy()[:, None, :]).round(12)
        p_values = np.ones(gaps.shape[1:])
        if len(gaps) > 1:
            with np.errstate(divide="ignore", invalid="ignore"):
                t = gaps.mean(axis=0) / (gaps.std(axis=0, ddof=1) / np.sqrt(len(gaps)))
            p_values = np.where(np.isnan(t), 1, stats.t.sf(t, len(gaps) - 1))
        rows += [
            (graph, rate, method, rival, gaps[:, i, j].mean(), p_values[i, j], p_values[i, j] < LEVEL)
            for i, method in enumerate(means)
            for j, rival in enumerate(means)
            if i != j
        ]
    columns = ["graph", "rate", "method", "rival", "difference", "p_value", "wins"]
    return _as_given(pd.DataFrame(rows, columns=columns), results)


def win_tie_lose(results: pd.DataFrame, method: str = "BoP") -> pd.DataFrame:
    """On how many graphs `method` is significantly better than each rival, neither, or worse.

    Parameters
    ----------
    results : DataFrame
        A table from `evaluate`. A `graph` column tells several graphs apart.
    method : str
        The method whose record is counted.

    Returns
    -------
    DataFrame
        The columns are `rate`, `rival`, `win`, `tie` and `lose`.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section VI-C.

    Examples
    --------
    >>> runs = pd.DataFrame({"method": ["BoP", "HF"] * 3, "rate": 0.1, "run": [0, 0, 1, 1, 2, 2]})
    >>> runs["accuracy"] = [0.8, 0.6, 0.9, 0.6, 0.7, 0.6]
    >>> win_tie_lose(runs).to_numpy().tolist()
    [[0.1, 'HF', 1, 0, 0]]
    """
    tests = t_tests(results)
    if method not in set(results["method"]):
        raise InputError(f"Win/Tie/Lose is counted for {method}, which is not among the methods evaluated.")
    ours = tests[tests["method"] == method].groupby(["rate", "rival"], sort=False)["wins"]
    theirs = tests[tests["rival"] == method].groupby(["rate", "method"], sort=False)["wins"]
    win, lose = ours.sum(), theirs.sum().rename_axis(["rate", "rival"])
    record = pd.DataFrame({"win": win, "tie": ours.count() - win - lose, "lose": lose})
    return with_label_counts(record.astype(int).reset_index(), results)


def borda(results: pd.DataFrame) -> pd.DataFrame:
    """Borda points at each rate, best first.

    On each graph the least accurate method gets 1 point and the most accurate as many as there are methods.
    Methods that tie share their points.

    Parameters
    ----------
    results : DataFrame
        A table from `evaluate`. A `graph` column tells several graphs apart.

    Returns
    -------
    DataFrame
        The columns are `rate`, `method` and `points`.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section VI-C.

    Examples
    --------
    >>> runs = pd.DataFrame({"method": ["BoP", "HF"] * 3, "rate": 0.1, "run": [0, 0, 1, 1, 2, 2]})
    >>> runs["accuracy"] = [0.8, 0.6, 0.9, 0.6, 0.7, 0.6]
    >>> borda(runs)["points"].tolist()
    [2.0, 1.0]
    """
    means = run_means(results).groupby(["graph", "rate"], sort=False).mean().round(12)
    points = means.rank(axis=1).groupby("rate").sum().stack().rename("points").reset_index()
    points = points.sort_values(["rate", "points"], ascending=[True, False], kind="stable", ignore_index=True)
    return with_label_counts(points, results)


def leads(results: pd.DataFrame, method: str) -> pd.DataFrame:
    """For runs on one graph at one rate: by how much `method` leads each rival, from `low` to `high`.

    The interval is the 90% one, which leaves out zero exactly if the one-sided test at 5% finds a winner.
    """
    means = run_means(results)
    gaps = means.drop(columns=method).rsub(means[method], axis=0).round(12)
    half = gaps.sem() * stats.t.ppf(1 - LEVEL, len(gaps) - 1)
    return pd.DataFrame({"lead": gaps.mean(), "low": gaps.mean() - half, "high": gaps.mean() + half})


def with_label_counts(table: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """A table with rates, and with the number of `labels` that each means if the results say one."""
    keys = [key for key in ("graph", "rate") if key in table and key in results]
    if (
        "labels" not in results
        or (counts := results[[*keys, "labels"]].drop_duplicates()).duplicated(keys).any()
    ):
        return table
    return table.merge(counts, how="left", on=keys)


def _as_given(table: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    return with_label_counts(table if "graph" in results else table.drop(columns="graph"), results)
