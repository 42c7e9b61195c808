"""When the curve of accuracy can be drawn."""

import pytest

import bop
from bop.viewer import sweeps
from bop.viewer.settings import Settings
from bop.viewer.study import Study

VALUES = [0.01, 1, 10]


def test_another_draw_shows_the_mean_at_once_and_a_new_sweep_shows_nothing():
    study = Study(bop.load_dataset("karate"), Settings(graph="karate", rate=30, methods=("BoP",)))
    first = sweeps.sweep_of(study, runs=2)
    assert sweeps.curve(first, VALUES, 1) is None
    for step in first.todo(VALUES, 1):
        step()
    second = sweeps.sweep_of(study.but(seed=1), runs=2, kept=first.many)
    mean = bop.sweep(study.graph, rates=[0.3], values=VALUES, runs=2).groupby("parameter")["accuracy"].mean()
    drawn = sweeps.curve(second, VALUES, 1).data[0]
    assert dict(zip(drawn.x, drawn.y, strict=True)) == pytest.approx(mean.to_dict())
