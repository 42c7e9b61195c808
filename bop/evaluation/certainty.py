"""How sure a method is of each node that it had to guess."""

import pandas as pd

from bop.classification.result import Result
from bop.classifiers.registry import gives_probabilities


def certainty(result: Result) -> pd.Series:
    """From 0 to 1; missing where the class was given or the node is unreached.

    BoP+ gives the `probability` of its class. The other methods' shares are no probabilities, and can all be
    nearly equal. They get a `rank`: the share of guessed nodes whose two best classes are at least as close.
    """
    guessed = ~(result.given | result.unreached)
    if gives_probabilities(result.method):
        return result.confidence.where(guessed).rename("probability")
    return result.margin.where(guessed).rank(method="max", pct=True).rename("rank")


def least_sure_first(result: Result) -> pd.DataFrame:
    """Each node's class, its source and its certainty. Unreached nodes follow the guessed; given ones end."""
    sure = certainty(result)
    table = result.table()[["node", "class", "source"]].assign(**{str(sure.name): sure.to_numpy()})
    return table.iloc[sure.fillna(2).mask(result.given, 3).to_numpy().argsort(kind="stable")]
