"""Numbers in sentences."""

import numpy as np
import pytest

from bop.support.phrases import power_of_ten


@pytest.mark.parametrize(
    ("value", "text"), [(1.84, "1.8"), (0.0031, "0.0031"), (4321, "4321"), (3.1e-5, "3.1e-5"), (2e7, "2.0e7")]
)
def test_an_everyday_number_gets_no_exponent(value, text):
    assert power_of_ten(np.log10(value), 2) == text
