"""How much of a sweep is done before the page is drawn again."""

from types import SimpleNamespace

import pytest

import bop
from bop.classifiers.registry import METHODS
from bop.evaluation import stepwise


@pytest.mark.parametrize(("seconds", "left"), [(0, 8), (2.5, 6), (4.5, 0)])
def test_work_pauses_after_its_time_unless_the_end_is_near(seconds, left, monkeypatch):
    clock = iter(range(100))  # Each step takes a second.
    monkeypatch.setattr(stepwise, "time", SimpleNamespace(monotonic=clock.__next__))
    graph, values = bop.load_dataset("karate"), [0.001, 0.01, 0.1, 1, 2, 5, 10]
    many = stepwise.ManyDraws(graph, lambda rate, seed: bop.reveal(graph, rate, seed), runs=1)
    sweep = stepwise.StepwiseSweep(METHODS["BoP"], bop.reveal(graph, 0.3), many, 0.3, [0.3], [], set())
    assert len(sweep.todo(values, 1)) == 9
    sweep.work(values, 1, seconds)
    assert len(sweep.todo(values, 1)) == left
