"""A rate that the paper's ten folds cannot give."""

import re

import pytest

import bop


def test_the_refusal_names_a_call_that_takes_the_rate():
    graph = bop.load_dataset("polbooks")
    with pytest.raises(bop.InputError, match=r"bop classify GRAPH --rate 0\.05") as refusal:
        bop.evaluate(graph, rates=[0.05])
    call = re.search(r"average (.*) over seeds", str(refusal.value))[1]
    assert "reveal(graph, 0.05" in call and eval(call, {"bop": bop, "graph": graph, "seed": 0}) > 0.5


def test_it_is_not_named_for_what_is_no_rate_at_all():
    with pytest.raises(bop.InputError, match=r"not 5\.$"):
        bop.evaluate(bop.load_dataset("karate"), rates=[5])
