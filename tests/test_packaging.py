"""What `pip install .` asks for, beside what `requirements.txt` does."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


def bounds(lines):
    return {(each.name, *sorted(each.extras)): each.specifier for each in map(Requirement, lines)}


def test_the_package_differs_only_in_allowing_any_later_streamlit_1():
    package = bounds(tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
    tested = bounds((ROOT / "requirements.txt").read_text("utf-8").split())
    allowed, held = package.pop(("streamlit",)), tested.pop(("streamlit",))
    assert package == tested
    assert "1.999" in allowed and "2.0" not in allowed and "1.999" not in held
