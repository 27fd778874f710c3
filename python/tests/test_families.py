"""Families index as arrays do, and their hits are true."""

import itertools
import pickle

import numpy as np
import pytest

from evenhue import Family

FAMILIES = {
    "balanced": lambda: Family.balanced(n=18, k=3, epsilon=0.25),
    "delta": lambda: Family.balanced(18, 3, delta=1.5),
    "perfect": lambda: Family.perfect(16, 4),
    "exact": lambda: Family.exact(14, 2),
    "universal": lambda: Family.balanced(14, 3, 0.5, guarantee="universal", seed=4),
    "greedy": lambda: Family.balanced(12, 3, 0.5, construction="greedy"),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_hits_hold_for_every_set_after_a_pickle(name):
    original = FAMILIES[name]()
    family = pickle.loads(pickle.dumps(original))
    assert family == original and hash(family) == hash(original)
    assert len(pickle.dumps(family)) < len(family.descriptor) + 60
    table = np.asarray(family)
    assert table.shape == (len(family), family.n) and (table == original[:]).all()
    hits = [
        int((np.diff(np.sort(table[:, subset]).astype(int)) > 0).all(axis=1).sum())
        for subset in itertools.combinations(range(family.n), family.k)
    ]
    low, high = family.hits
    assert 1 <= low <= min(hits) and max(hits) <= high
    check = family.verify()
    assert (check.holds, check.least, check.most) == (True, min(hits), max(hits))
    interval = family.estimate(np.int64(sum(hits)))
    assert interval.low <= len(hits) <= interval.high


KEYS = [
    *(7, -1, np.int8(3), np.array(2), [], [5, 2, 5], np.array([1, -2]), range(3)),
    *np.s_[3:9, :, 9:3, ::-7, -4:, 5:100000:3],
    *[(4, 6), (4, slice(2, 9)), (slice(2, 9), -1), ([1, 3], slice(None, None, 2)), (2, [5, 1])],
]


@pytest.mark.parametrize("key", KEYS, ids=str)
def test_indexing_is_numpys(key):
    family = Family.balanced(50, 3, 0.25)
    table = np.array([family[member] for member in range(len(family))])
    assert np.array_equal(family[key], table[key])


def test_iteration_and_batches_cover_the_family():
    family = Family.balanced(50, 3, 0.25)
    assert np.array_equal(list(family), family[:])
    assert np.array_equal(np.vstack(list(family.batches(17))), family[:])


def test_long_rows_and_slices_are_made_in_pieces():
    family = Family.balanced(5_000_000, 3, 0.5)
    assert np.array_equal(family[3][-9:], [family[3, element] for element in range(-9, 0)])
    family = Family.balanced(100_000, 3, 0.5)
    assert np.array_equal(family[:90], family[list(range(90))])


@pytest.mark.parametrize("colors, dtype", [(256, "u1"), (257, "u2"), (70_000, "u4")])
def test_arrays_have_the_narrowest_type(colors, dtype):
    family = Family.balanced(100_000, 3, 0.5, colors=colors, guarantee="universal")
    assert family[:2].dtype == dtype and family[:2].max() > 0.99 * (colors - 1)


def test_a_family_past_64_bits_gives_any_member(run):
    family = Family.balanced(1000, 8, 0.5, construction="ag09")
    last = family.size - 1
    assert family and last > 2**64
    printed = run("emit", "--family", family.descriptor, "--members", f"{last}..{last + 1}").stdout
    assert family[-1].tolist() == list(map(int, printed.split()))
    with pytest.raises(OverflowError, match="size"):
        len(family)
    with pytest.raises(MemoryError):
        family[:]


@pytest.mark.parametrize(
    "call, error",
    [
        (lambda: Family("eh1:nonsense"), ValueError),
        (lambda: Family(7), TypeError),
        (lambda: Family.perfect(2, 5), ValueError),
        (lambda: Family.perfect(-1, 2), ValueError),
        (lambda: Family.perfect(10, 2.5), TypeError),
        (lambda: Family.perfect(10, 2, color=3), TypeError),
        (lambda: Family.perfect(10, 2, construction="none"), ValueError),
        (lambda: Family.perfect(10, 2, construction="seeded", guarantee="proven"), ValueError),
        (lambda: Family.balanced(10, 2), TypeError),
        (lambda: Family.balanced(10, 2, 0), ValueError),
        (lambda: Family.perfect(10, 2)[10**6], IndexError),
        (lambda: Family.perfect(10, 2)[0, 10], IndexError),
        (lambda: Family.perfect(10, 2)[[True, False]], TypeError),
        (lambda: Family.perfect(10, 2)["a"], TypeError),
        (lambda: Family.perfect(10, 2).estimate(-1), ValueError),
    ],
)
def test_bad_input_raises(call, error):
    with pytest.raises(error):
        call()


def test_a_covering_family_gives_every_tuple():
    family = Family.covering(n=12, k=3, colors=3)
    table = family[:]
    for columns in itertools.combinations(range(12), 3):
        assert len({tuple(row) for row in table[:, columns]}) == 27
    assert (family.kind, family.sides, family.verify().holds) == ("covering", None, True)
    assert Family(family.descriptor).kind == "covering"


def test_a_separating_family_names_the_defective_elements():
    family = Family.separating(n=1000, a=1, b=2)
    pools = family[:].astype(bool)
    negative = pools[~pools[:, [17, 940]].any(axis=1)]
    assert list(np.flatnonzero(~negative.any(axis=0))) == [17, 940]
    assert (family.kind, family.sides) == ("separating", (1, 2))
    with pytest.raises(ValueError, match="each side needs at least 1"):
        Family.separating(n=10, a=0, b=2)
