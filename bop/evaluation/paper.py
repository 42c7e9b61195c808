"""The paper's published ranking, and our stored run of its experiment."""

from functools import cache

import pandas as pd

from bop.catalogue.datasets import HOME
from bop.evaluation.statistics import borda

COMMAND = "bop evaluate paper --jobs 2 --report runs -o datasets/paper_run.csv"

# At 30% and 10% the paper prints HF twice; the last entry is taken to be DW1.
_BORDA = {
    0.1: {"BoP": 103, "RWWR": 89, "DW2": 83, "RCT": 82, "RNL": 49, "RL": 46, "HF": 35, "DW1": 17},
    0.3: {"BoP": 104, "DW2": 83, "RWWR": 82, "RCT": 77, "RNL": 42, "RL": 41, "HF": 41, "DW1": 34},
    0.5: {"BoP": 92, "RCT": 79, "RWWR": 74, "DW2": 73, "HF": 50, "DW1": 50, "RNL": 46, "RL": 40},
    0.7: {"BoP": 86, "RCT": 82, "RWWR": 74, "DW2": 65, "HF": 59, "DW1": 51, "RL": 44, "RNL": 43},
    0.9: {"RCT": 86, "RWWR": 74, "BoP": 71, "DW2": 69, "RL": 53, "HF": 53, "RNL": 50, "DW1": 48},
}


@cache
def stored_run() -> pd.DataFrame:
    """The accuracy of each run, as `COMMAND` wrote it."""
    return pd.read_csv(HOME / "datasets" / "paper_run.csv")


def borda_beside_paper() -> pd.DataFrame:
    """The stored run's Borda points, with the paper's in the column `paper`."""
    ours = borda(stored_run())
    return ours.assign(
        paper=[_BORDA[rate][method] for rate, method in zip(ours["rate"], ours["method"], strict=True)]
    )
