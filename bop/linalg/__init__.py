"""Inverses and solves for matrices of the form diagonal minus nonnegative, accurate entry by entry."""
