"""Work that cannot succeed is refused early, and for its real cause."""

import numpy as np
import pytest
from scipy import sparse

import bop
from bop.support import memory


@pytest.mark.parametrize("method", ["BoP", "BoP+"])
def test_work_that_cannot_fit_is_refused_with_its_size(monkeypatch, method):
    graph = bop.planted_partition(12_000, 100)
    monkeypatch.setattr(memory, "free_bytes", lambda: 10**8)
    with pytest.raises(bop.InputError, match=r"needs about \d+\.\d GB of memory .* 0\.1 GB is free"):
        bop.classify(graph, bop.reveal(graph, 0.1), method)


def test_free_memory_is_within_the_machines():
    assert 0 < memory.free_bytes() < memory.psutil.virtual_memory().total


@pytest.mark.parametrize("method", ["BoP", "BoP+", "HF"])
def test_very_wide_weights_are_named_and_no_parameter_is_blamed(method):
    planted = bop.planted_partition(20_000)
    arcs = sparse.triu(planted.adjacency).tocoo()
    weights = 10 ** np.random.default_rng(0).uniform(-12, 12, arcs.nnz)
    graph = bop.Graph.from_arcs(planted.nodes, arcs.row, arcs.col, weights)
    with pytest.raises(bop.ResolutionError, match=r"weights run from 1e-12 to 1e\+12") as refusal:
        bop.classify(graph, bop.reveal(planted, 0.1), method)
    assert "Lower" not in str(refusal.value) and "parameter" not in str(refusal.value)
