"""From the counts of some members to an interval that is true at any moment."""

from collections.abc import Iterator
from typing import NamedTuple, SupportsIndex

from . import _native
from ._arguments import whole


class RunningInterval(NamedTuple):
    """A number of copies, and the bounds on it. `high` is None until there is an upper bound."""

    estimate: int
    low: int
    high: int | None


class Accumulator:
    """Hands out random members, takes their counts, and bounds the number of copies at any moment.

    `Family.accumulator` makes one. With its confidence, all of its intervals hold, so look as
    often as you like and stop when one is narrow enough. This counts the 998 runs of three
    consecutive elements:

    >>> family = evenhue.Family.random(n=1000, k=3, seed=1)
    >>> total = family.accumulator(confidence=0.99)
    >>> for member in total:
    ...     c = family[member]
    ...     total.add(((c[2:] != c[1:-1]) & (c[2:] != c[:-2]) & (c[1:-1] != c[:-2])).sum())
    ...     runs = total.interval()
    ...     if runs.high is not None and runs.high < 1.1 * runs.low:
    ...         break
    >>> runs.low <= 998 <= runs.high, total.members < 500
    (True, True)
    """

    def __init__(self, native: _native.Accumulator) -> None:
        self._native = native

    def next(self) -> int | None:
        """The index of the member to count next, or None after the last.

        Several may be taken before their counts are added, in any order. The interval narrows
        whenever all that were taken have their counts.
        """
        return self._native.next()

    def add(self, count: SupportsIndex) -> None:
        """Adds one member's count: the copies that it makes colorful, each once."""
        self._native.add(whole("count", count, bits=128))

    def interval(self) -> RunningInterval:
        """Bounds on the number of copies, which hold as `guarantee` says."""
        return RunningInterval(*self._native.interval(certain=False))

    def certain(self) -> RunningInterval:
        """The bounds that need no luck in the order: they hold whenever the family's hits do."""
        return RunningInterval(*self._native.interval(certain=True))

    @property
    def members(self) -> int:
        """The number of counts that were added."""
        return self._native.members()

    @property
    def guarantee(self) -> str:
        """`sampled` until every member has its count, and then the family's own."""
        return self._native.guarantee()

    def __iter__(self) -> Iterator[int]:
        return iter(self._native.next, None)

    def __repr__(self) -> str:
        return f"<Accumulator of {self.members:,} counts, {self.guarantee}>"
