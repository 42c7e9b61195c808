"""The manual's links and example work."""

import re

from bop.catalogue.datasets import HOME
from bop.viewer.settings import SETTINGS

DOCS = {path: path.read_text(encoding="utf-8") for path in (HOME / "README.md", *HOME.glob("docs/*.md"))}


def test_links_between_pages_lead_somewhere():
    for path, text in DOCS.items():
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", re.sub(r"(?s)```.*?```", "", text)
        ):
            page = (path.parent / target).resolve() if target else path
            assert page.exists(), (path, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", DOCS[page].lower())
                assert anchor in [re.sub(r"[^\w -]", "", line).replace(" ", "-") for line in headings]


def test_every_link_parameter_is_documented():
    assert [name for name in SETTINGS if f"`{name}`" not in DOCS[HOME / "docs" / "dashboard.md"]] == []


def test_the_python_example_runs(capsys):
    exec(re.search(r"(?s)```python\n(.*?)```", DOCS[HOME / "docs" / "library.md"])[1], {})
    assert "RWWR" in capsys.readouterr().out
