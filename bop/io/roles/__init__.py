"""What each column or attribute is, and which role that earns it: end, weight, cost or class.

`column.py` looks at a column once. The other modules score the columns for one role from that evidence, and
the scores, named in `evidence.py`, become a `Verdict`: the best reading, and a rival if one comes close.
"""
