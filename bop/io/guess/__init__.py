"""The judges: pure functions from a table to a guess. All of the reader's thresholds are here.

`column.py` describes a column once. `evidence.py` names what each sign is worth, and how much must be seen.
"""
