"""BoP+, which is ours and not the paper's: a blend of several views of a node. docs/plus.md describes it."""
