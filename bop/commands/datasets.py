"""`bop datasets`: the graphs that can be given by name."""

from argparse import Namespace

import pandas as pd

from bop.catalogue.datasets import datasets
from bop.commands.files import write


def list_datasets(arguments: Namespace) -> None:
    rows = [
        (each.name, "downloaded on first use" if each.file else "bundled", each.title)
        for each in datasets().values()
    ]
    write(pd.DataFrame(rows, columns=["name", "source", "title"]), arguments)
