"""Which leads are called narrow, and which clear."""

import numpy as np

import bop
from bop.evaluation.leads import Leads


def sentences_by_lead(method, **parameter):
    """What is said of each guessed node of polbooks, from the narrowest lead to the widest."""
    graph = bop.load_dataset("polbooks")
    result = bop.classify(graph, bop.reveal(graph, 0.2), method, **parameter)
    leads, guessed = Leads.of(graph, result), np.flatnonzero(~result.given)
    best, second = np.sort(result.log_scores.to_numpy()[guessed])[:, :-3:-1].T
    return [leads.sentence(node, result.classes) for node in guessed[np.argsort(best - second)]]


def test_only_just_is_said_of_the_narrowest_tenth_of_the_leads():
    words = sentences_by_lead("BoP", theta=1e-6)
    assert ["only just" in each for each in words] == [True] * 8 + [False] * 75
    assert ["clearly" in each for each in words] == [False] * 62 + [True] * 21


def test_a_baseline_speaks_of_its_narrowest_leads_alone():
    words = sentences_by_lead("HF")
    assert all("only just" in each for each in words[:8]) and words[8:] == [""] * 75
