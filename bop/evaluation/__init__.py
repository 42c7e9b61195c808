"""Splits, tuning, classification, the paper's protocol and its statistics."""
