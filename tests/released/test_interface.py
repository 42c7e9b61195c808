"""Every name, argument, flag, address and link parameter of every release is still there."""

import json
from pathlib import Path

import pytest
from released.interface import interface

RECORDS = sorted(Path(__file__).parent.glob("*/interface.json"))


@pytest.fixture(params=RECORDS, ids=lambda record: record.parent.name)
def then(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def test_no_name_flag_page_or_link_parameter_is_gone(then):
    now = interface()["lists"]
    gone = [(kind, name) for kind, names in then["lists"].items() for name in names if name not in now[kind]]
    assert gone == []


def test_arguments_keep_their_places_and_defaults(then):
    now = interface()["arguments"]
    for name, arguments in then["arguments"].items():
        placed = [each for each in arguments if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[name][: len(placed)] == placed, name
        assert [each for each in arguments if each not in now[name]] == [], name
        added = [each for each in now[name] if each not in arguments]
        assert all(default is not None for *_, default in added), name
