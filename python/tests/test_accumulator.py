"""A host's count, which stops when its interval is narrow."""

import pickle

import numpy as np
import pytest

import evenhue


def colorful_runs(colors, k):
    runs = np.sort(np.lib.stride_tricks.sliding_window_view(colors, k), axis=1)
    return (np.diff(runs, axis=1) != 0).all(axis=1).sum()


@pytest.mark.parametrize("asymptotic, most", [(False, 1600), (True, 200)])
def test_random_colorings_stop_soon(asymptotic, most):
    family = evenhue.Family.random(n=500, k=4, seed=1)
    total = family.accumulator(confidence=0.99, asymptotic=asymptotic)
    assert total.interval() == (0, 0, None)
    while (runs := total.interval()).high is None or runs.high > 1.1 * runs.low:
        total.add(colorful_runs(family[total.next()], 4))
    assert runs.low <= 497 <= runs.high and total.members < most
    assert total.guarantee == "sampled" and total.certain().high is None


def test_a_shuffle_ends_on_the_proven_interval():
    family = evenhue.Family.balanced(30, 3, 0.25)
    total = family.accumulator(seed=3)
    members = list(total)
    assert sorted(members) == list(range(len(family))) and total.next() is None
    assert members != list(family.accumulator(seed=4))
    counts = [colorful_runs(family[member], 3) for member in members]
    for count in counts:
        total.add(count)
    assert total.interval() == total.certain() == family.estimate(sum(counts))
    assert total.guarantee == "proven"


def test_a_family_too_large_to_shuffle_is_drawn_from():
    family = evenhue.Family.exact(100_000, 3)
    assert 1 << 28 < family.accumulator().next() < family.size


def test_random_colorings_are_a_family_like_others():
    family = evenhue.Family.random(20, 3, colors=300, seed=5)
    assert pickle.loads(pickle.dumps(family)) == family != evenhue.Family.random(20, 3, colors=300)
    assert family[2**60].dtype == np.uint16 and family[:3].shape == (3, 20)


def test_misuse_is_refused():
    family = evenhue.Family.random(20, 3)
    with pytest.raises(ValueError, match="confidence is 1"):
        family.accumulator(confidence=1)
    with pytest.raises(ValueError, match="give the seed to"):
        family.accumulator(seed=1)
    with pytest.raises(ValueError, match="after taking it"):
        family.accumulator().add(1)
    with pytest.raises(TypeError, match="count must be a whole number"):
        family.accumulator().add(0.5)
    with pytest.raises(ValueError, match="n must be at least k"):
        evenhue.Family.random(2, 3)
