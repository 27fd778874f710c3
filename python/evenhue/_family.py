"""Families of colorings, as NumPy arrays."""

import operator
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self, SupportsIndex, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native, _tasks, _text
from ._accumulator import Accumulator
from ._answers import Interval
from ._arguments import real, real_or_none, refuse_unknown, whole, whole_or_none, word, word_or_none

Colors: TypeAlias = NDArray[np.unsignedinteger[Any]]

# Python sees Ctrl-C only between calls of Rust, so each makes no more colors than this. Families
# of more than 2**64 members work in wide integers, and are far slower.
_COLORS_AT_ONCE = 1 << 22
_WIDE_COLORS_AT_ONCE = 1 << 8
# Batches of this many colors stay in the processor's cache.
_COLORS_IN_A_BATCH = 1 << 19
_POSITIONS_AT_ONCE = 1 << 10


class Planning(TypedDict, total=False):
    """The options of `evenhue plan`."""

    colors: int | None
    guarantee: Literal["proven", "universal"] | None
    construction: str | None
    failure_probability: float | None
    seed: int


@dataclass(frozen=True)
class Verification:
    """The hits that `Family.verify` counted."""

    holds: bool
    """Whether every set that was checked is within the family's hits."""
    exhaustive: bool
    """Whether every k-set was checked. Otherwise a search looked for the worst."""
    sets: int
    least: int
    most: int


class Family:
    """A family of colorings of n elements, in which every k-set is colorful about equally often.

    It holds no table: members are worked out when they are asked for. `family[i]` is an array of n
    colors, and a slice or a list of indices gives a row for each member. `family[i, a:b]` makes
    only the colors of those elements.

    >>> family = evenhue.Family.balanced(n=100, k=3, epsilon=0.25)
    >>> family[7].shape, family[10:20].shape, family[7].dtype
    ((100,), (10, 100), dtype('uint8'))

    Count the 98 runs of three consecutive elements by how often they are colorful:

    >>> total = 0
    >>> for colors in family.batches():
    ...     a, b, c = colors[:, :-2], colors[:, 1:-1], colors[:, 2:]
    ...     total += int(((a != b) & (b != c) & (a != c)).sum())
    >>> runs = family.estimate(total)
    >>> runs.low <= 98 <= runs.high
    True

    The descriptor names the same colors on every machine and in every later release. It is all
    that a pickle holds.

    >>> evenhue.Family(family.descriptor) == family
    True
    """

    def __init__(self, descriptor: str) -> None:
        self._adopt(_native.open_family(word("descriptor", descriptor)))

    @classmethod
    def balanced(
        cls,
        n: int,
        k: int,
        epsilon: float | None = None,
        *,
        delta: float | None = None,
        **options: Unpack[Planning],
    ) -> Self:
        """The smallest family with (high - low) / (high + low) <= epsilon, or high / low <= delta².

        `colors` is k unless it is given, and fewer ask for a splitter. `guarantee="universal"`
        gives a smaller family from a `seed`, whose hits are wrong with `failure_probability`.
        `construction` names one construction in place of the smallest.

        >>> evenhue.Family.balanced(1000, 8, 0.25, guarantee="universal").guarantee
        'universal'
        """
        if (epsilon is None) == (delta is None):
            raise TypeError("say how balanced the family must be with one of epsilon and delta")
        return cls._plan(n, k, epsilon, delta, options)

    @classmethod
    def perfect(cls, n: int, k: int, **options: Unpack[Planning]) -> Self:
        """The smallest family that hits every k-set. The options are those of `balanced`.

        >>> evenhue.Family.perfect(30, 4).hits[0] >= 1
        True
        """
        return cls._plan(n, k, 1.0, None, options)

    @classmethod
    def exact(cls, n: int, k: int, **options: Unpack[Planning]) -> Self:
        """The smallest family that hits every k-set equally often.

        >>> low, high = evenhue.Family.exact(12, 2).hits
        >>> low == high
        True
        """
        return cls._plan(n, k, None, None, options)

    @classmethod
    def random(cls, n: int, k: int, *, colors: int | None = None, seed: int = 0) -> Self:
        """Independent random colorings without end, for an `accumulator`. They promise no hits.

        >>> evenhue.Family.random(1000, 8, colors=12, seed=1).guarantee
        'sampled'
        """
        n, k = whole("n", n, bits=32), whole("k", k, bits=32)
        colors = k if colors is None else whole("colors", colors, bits=32)
        family = cls.__new__(cls)
        family._adopt(_native.random_family(n, k, colors, whole("seed", seed)))
        return family

    @classmethod
    def covering(cls, n: int, k: int, colors: int = 2) -> Self:
        """A covering array: every k elements take every tuple of colors under some member.

        With two colors it is an (n, k)-universal set. Ten tests try every pair of 100 switches:

        >>> evenhue.Family.covering(n=100, k=2)[:].shape
        (10, 100)
        """
        n, k = whole("n", n, bits=32), whole("k", k, bits=32)
        return cls._of(_native.plan_covering(n, k, whole("colors", colors, bits=32)))

    @classmethod
    def separating(cls, n: int, a: int, b: int) -> Self:
        """For any a elements and b others, some member colors the a with 1 and the b with 0.

        With a = 1, the members are pools that find up to b defective elements.

        >>> len(evenhue.Family.separating(n=1000, a=1, b=3))
        77
        """
        a, b = whole("a", a, bits=32), whole("b", b, bits=32)
        return cls._of(_native.plan_separating(whole("n", n, bits=32), a, b))

    @classmethod
    def _plan(
        cls, n: int, k: int, epsilon: float | None, delta: float | None, options: Planning
    ) -> Self:
        refuse_unknown(options, Planning.__annotations__)
        probability = options.get("failure_probability")
        wanted = {
            "n": whole("n", n, bits=32),
            "k": whole("k", k, bits=32),
            "epsilon": real_or_none("epsilon", epsilon),
            "delta": real_or_none("delta", delta),
            "colors": whole_or_none("colors", options.get("colors"), bits=32),
            "guarantee": word_or_none("guarantee", options.get("guarantee")),
            "construction": word_or_none("construction", options.get("construction")),
            "failure_probability": real_or_none("failure_probability", probability),
            "seed": whole("seed", options.get("seed", 0)),
        }
        return cls._of(_native.plan_family(wanted))

    @classmethod
    def _of(cls, task: _native.Task) -> Self:
        family = cls.__new__(cls)
        family._adopt(task)
        return family

    def _adopt(self, task: _native.Task) -> None:
        self._native: _native.Family = _tasks.outcome(task)
        self._facts = self._native.facts()
        self._dtype = np.min_scalar_type(self.colors - 1)

    @property
    def n(self) -> int:
        """The number of elements."""
        return int(self._facts["n"])

    @property
    def k(self) -> int:
        """The size of the sets that are hit."""
        return int(self._facts["k"])

    @property
    def colors(self) -> int:
        """The number of colors. Arrays have the narrowest unsigned type that holds them."""
        return int(self._facts["colors"])

    @property
    def size(self) -> int:
        """The number of members. Unlike `len`, it may pass 2**63."""
        return int(self._facts["size"])

    @property
    def hits(self) -> tuple[int, int]:
        """Every k-set is hit by at least the first and at most the second number of members."""
        low, high = self._facts["hits"]
        return low, high

    @property
    def epsilon(self) -> float:
        """(high - low) / (high + low)."""
        return float(self._facts["epsilon"])

    @property
    def guarantee(self) -> str:
        """How the hits are known: `proven`, `universal`, or `sampled` for `random`."""
        return str(self._facts["guarantee"])

    @property
    def failure_probability(self) -> float:
        """A bound on the chance that the hits are wrong; 0 if they are proven."""
        return float(self._facts["failure_probability"])

    @property
    def construction(self) -> str:
        """The construction that gives the final colors."""
        return str(self._facts["construction"])

    @property
    def kind(self) -> str:
        """What the members do to every k-set: `hashing`, `covering` or `separating`."""
        return str(self._facts["property"])

    @property
    def sides(self) -> tuple[int, int] | None:
        """The a and b of a separating family."""
        sides: tuple[int, int] | None = self._facts["sides"]
        return sides

    @property
    def descriptor(self) -> str:
        """The text that `Family(descriptor)`, the command and the C library open."""
        return str(self._facts["descriptor"])

    def estimate(self, total: SupportsIndex) -> Interval:
        """Bounds the number of copies, given the total of colorful copies over every member."""
        return Interval(*self._native.estimate(whole("total", total, bits=128)))

    def accumulator(
        self, confidence: float = 0.99, *, seed: int | None = None, asymptotic: bool = False
    ) -> Accumulator:
        """Bounds a count from only some members, with this confidence.

        Each member comes once, in an order shuffled by `seed`, and the last interval is that of
        `estimate`. Random colorings and families of over 2**28 members are drawn without end.
        `asymptotic` allows the normal approximation, which stops far sooner but is no theorem.
        """
        confidence, seed = real("confidence", confidence), whole_or_none("seed", seed)
        return Accumulator(_native.Accumulator(self._native, confidence, seed, bool(asymptotic)))

    def batches(self, members: int | None = None) -> Iterator[Colors]:
        """The whole family in arrays of this many members; by default, of about half a megabyte."""
        members = whole_or_none("members", members, least=1) or _COLORS_IN_A_BATCH // self.n or 1
        return (self[start : start + members] for start in range(0, self.size, members))

    def spread(self) -> Iterator[int]:
        """The index of every member once, in the order that suits a search for a first hit.

        >>> family = evenhue.Family.perfect(30, 3)
        >>> sorted(family.spread()) == list(range(len(family)))
        True
        """
        for start in range(0, self.size, _POSITIONS_AT_ONCE):
            yield from self._native.spread(start, start + _POSITIONS_AT_ONCE)

    def verify(self, *, seed: int = 0, threads: int | None = None) -> Verification:
        """Counts the hits of every k-set, or searches for the worst if there are too many.

        >>> check = evenhue.Family.balanced(20, 3, 0.25).verify()
        >>> check.holds, check.exhaustive, check.sets
        (True, True, 1140)
        """
        threads = whole_or_none("threads", threads, least=1, bits=32) or os.cpu_count() or 1
        task = self._native.verify(threads, whole("seed", seed))
        return Verification(**_tasks.outcome(task, progress=None))

    def c_source(self, name: str = "evenhue") -> str:
        """One C99 header that gives this family's colors with no library, under this prefix."""
        return self._native.c_source(word("name", name))

    def __getitem__(self, key: SupportsIndex | slice | Iterable[int] | tuple[Any, Any]) -> Colors:
        if isinstance(key, slice) and (rows := self._few_rows(key)) is not None:
            return rows
        if not isinstance(key, tuple):
            key = key, slice(None)
        if len(key) != 2:
            raise IndexError("a family has two indices, the member and the element")
        members, has_members = _select(key[0], self.size, "member")
        elements, has_elements = _select(key[1], self.n, "element")
        if isinstance(members, list) and isinstance(elements, list) and has_members & has_elements:
            raise IndexError("only one index may be a list; take the members first")
        out = self._empty(members, elements)
        if out.size:
            self._fill(members, elements, out)
        colors: Colors = out[slice(None) if has_members else 0, slice(None) if has_elements else 0]
        return colors

    def _few_rows(self, key: slice) -> Colors | None:
        """A short run of members, for which the general way would take as long as the colors."""
        size, n = self._facts["size"], self._facts["n"]
        start, stop, step = key.indices(size)
        if step != 1 or not 0 < (stop - start) * n <= _COLORS_AT_ONCE or size >> 64:
            return None
        out = np.empty((stop - start, n), self._dtype)
        self._native.fill_rows(start, out)
        return out

    def _empty(self, members: Sequence[int], elements: Sequence[int]) -> Colors:
        try:
            return np.empty((len(members), len(elements)), self._dtype)
        except (MemoryError, OverflowError, ValueError):
            raise MemoryError("so many colors do not fit in memory; take fewer at once") from None

    def _fill(self, members: Sequence[int], elements: Sequence[int], out: Colors) -> None:
        at_once = _WIDE_COLORS_AT_ONCE if self.size >> 64 else _COLORS_AT_ONCE
        is_whole = elements == range(self.n) and self.n <= at_once
        if is_whole and _is_run(members) and not self.size >> 64:
            rows = at_once // self.n
            for start in range(0, len(members), rows):
                self._native.fill_rows(members[start], out[start : start + rows])
            return
        length = at_once if _is_run(elements) else 1
        for member, row in zip(members, out, strict=True):
            digits = member.to_bytes((member.bit_length() + 7) // 8, "little")
            for start in range(0, len(elements), length):
                self._native.fill(digits, elements[start], row[start : start + length])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a family holds no table, so its array is always a new one")
        return np.asarray(self[:], dtype)

    def __iter__(self) -> Iterator[Colors]:
        for batch in self.batches(1 if self.size >> 64 else None):
            yield from batch

    def __len__(self) -> int:
        if self.size >> 63:
            raise OverflowError("the family has too many members for len(); use its size")
        return self.size

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        return self.descriptor == other.descriptor if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.descriptor)

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (self.descriptor,)

    def __repr__(self) -> str:
        return f"Family({self.descriptor!r})"

    def __str__(self) -> str:
        low, high = self.hits
        chance = self.failure_probability
        return _text.details(
            f"{self.construction}: {self.n:,} elements, sets of {self.k}, {self.colors:,} colors",
            [
                *[("kind", self.kind)] * (self.kind != "hashing"),
                ("size", f"{self.size:,}"),
                ("hits", f"{low:,} to {high:,} (epsilon {self.epsilon:.4f})"),
                (
                    "guarantee",
                    self.guarantee + f", failure probability {chance:.1e}" * (chance > 0),
                ),
                ("descriptor", self.descriptor),
            ],
        )


def _is_run(indices: Sequence[int]) -> bool:
    return isinstance(indices, range) and indices.step == 1


def _select(key: Any, length: int, noun: str) -> tuple[Sequence[int], bool]:
    """The indices that `key` picks, and whether they make an axis of the result."""

    def position(index: Any) -> int:
        # NumPy would take these as a mask, and Python as 0 and 1.
        if isinstance(index, bool | np.bool_):
            raise TypeError(f"a family takes the indices of {noun}s, not a mask")
        number = operator.index(index)
        if not -length <= number < length:
            raise IndexError(f"there is no {noun} {number}; the family has {length}")
        return number % length

    if isinstance(key, slice):
        return range(length)[key], True
    if isinstance(key, Iterable) and getattr(key, "ndim", None) != 0:
        return [position(index) for index in key], True
    return [position(key)], False
