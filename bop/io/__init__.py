"""Graph files in, and results out."""
