"""The classes of nodes, from a label file or from attributes."""
