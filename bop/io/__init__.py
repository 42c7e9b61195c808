"""Graph files in and results out, and the catalogue of data sets."""
