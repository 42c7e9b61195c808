"""The graph type, and what belongs to it: arcs, labels, features, units and nearest rows."""

from bop.graph.type import Graph

__all__ = ["Graph"]
