"""When a method's disagreement with a label is worth showing."""

import numpy as np


def doubtful(log_shares: np.ndarray, codes: np.ndarray, winners: np.ndarray) -> np.ndarray:
    """True where another class leads by more than a quarter of the confirmed labels' own classes do."""
    agrees = winners == codes
    if 2 * agrees.sum() <= len(codes):
        return np.zeros(len(codes), dtype=bool)
    top = np.sort(np.exp(log_shares), axis=1)
    lead = top[:, -1] - top[:, -2]
    return ~agrees & (lead > np.quantile(lead[agrees], 0.25))
