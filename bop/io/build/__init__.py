"""A table and a plan give a graph. Nothing here guesses, or has a threshold."""
