"""Other people's data, which the project may not hold. Tests that need it skip where it is absent."""

import pytest

from benchmarks.data import FOLDER


def external(relative):
    path = FOLDER / relative
    if not path.exists():
        pytest.skip(f"{relative} is not distributed with the project; BOP_TEST_DATA names its folder")
    return path
