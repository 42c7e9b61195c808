"""The bag of paths, and the measures built on it."""
