"""Semi-supervised classification on graphs through the bag of paths."""

from bop.convert import as_graph
from bop.errors import InputError
from bop.graph import Graph

__all__ = ["Graph", "InputError", "as_graph"]
