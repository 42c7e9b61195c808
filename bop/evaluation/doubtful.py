"""When a method's disagreement with a label is worth showing.

Shares differ in scale between methods, so a disagreement is measured against the method's own agreements.
"""

import numpy as np

_WEAKEST = 0.25  # An answer is firm if its margin beats this share of those that confirm a label.
_RELIABLE = 0.75
_PRIOR = 2  # A class's record starts with this many answers at the rate of all classes.


def doubtful(log_shares: np.ndarray, codes: np.ndarray, winners: np.ndarray) -> np.ndarray:
    """True where another class wins firmly, and that class's other firm wins mostly confirm their labels."""
    agrees = winners == codes
    if agrees.sum() < 2:
        return np.zeros(len(codes), dtype=bool)
    top = np.sort(np.exp(log_shares), axis=1)
    margin = top[:, -1] - top[:, -2]
    firm = margin > np.quantile(margin[agrees], _WEAKEST)
    wins, confirmed = (np.bincount(winners, each)[winners] for each in (firm, firm & agrees))
    usual = (firm & agrees).sum() / max(firm.sum(), 1)
    return firm & ~agrees & (confirmed + _PRIOR * usual >= _RELIABLE * (wins - 1 + _PRIOR))
