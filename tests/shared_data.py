"""Other people's data, which the project may not hold. Tests that need it skip where it is absent."""

import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("BOP_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))


def external(relative):
    path = FOLDER / relative
    if not path.exists():
        pytest.skip(f"{relative} is not distributed with the project; BOP_TEST_DATA names its folder")
    return path
