"""Which labels to flag, of those that a method disagrees with when they are hidden.

A *margin* is the best class's share less the second's. Margins differ in scale between methods, so a
disagreement is measured against the margins with which the same method confirms other labels.
"""

import numpy as np

_WEAKEST = 0.25  # An answer is firm if its margin is above this quantile of the confirming margins.
_RELIABLE = 0.75  # A class is believed only if this share of its other firm answers confirm their labels.
_PRIOR = 2  # That share is smoothed with this many made-up answers, which confirm at the overall rate.


def doubtful(log_shares: np.ndarray, codes: np.ndarray, winners: np.ndarray) -> np.ndarray:
    """True for each label against which another class wins firmly, if that class is reliable.

    The second condition keeps a class that wins everywhere from casting doubt on every other label.
    """
    agrees = winners == codes
    if agrees.sum() < 2:
        return np.zeros(len(codes), dtype=bool)
    top = np.sort(np.exp(log_shares), axis=1)
    margin = top[:, -1] - top[:, -2]
    firm = margin > np.quantile(margin[agrees], _WEAKEST)
    # For each label, the record of the class that wins there.
    other_wins = np.bincount(winners, firm)[winners] - 1
    confirmed = np.bincount(winners, firm & agrees)[winners]
    overall_rate = (firm & agrees).sum() / max(firm.sum(), 1)
    return firm & ~agrees & (confirmed + _PRIOR * overall_rate >= _RELIABLE * (other_wins + _PRIOR))
