"""Graphs that come with the product: bundled, downloaded, generated, and the example files."""
