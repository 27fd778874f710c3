"""Paths and cycles. Any small graph is a pattern too."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from ._arguments import whole


@dataclass(frozen=True, repr=False)
class Pattern:
    """A path or a cycle, as `path` and `cycle` make them. It takes the graph's direction."""

    shape: str
    k: int
    labels: tuple[Hashable, ...] | None = None

    def __post_init__(self) -> None:
        if self.shape not in ("path", "cycle"):
            raise ValueError(f"the shape {self.shape!r} is neither path nor cycle")
        if self.labels is not None and len(self.labels) != self.k:
            raise ValueError(
                f"there are {len(self.labels)} labels for {self.k} vertices; give one for each"
            )

    def __repr__(self) -> str:
        labels = "" if self.labels is None else f", labels={self.labels!r}"
        return f"{self.shape}({self.k}{labels})"


def path(k: int, labels: Iterable[Hashable] | None = None) -> Pattern:
    """The path of k vertices, with the labels that they must have, in order.

    >>> club = nx.karate_club_graph()
    >>> across = evenhue.path(2, labels=["Mr. Hi", "Officer"])
    >>> evenhue.count(club, across, labels="club").estimate
    11
    """
    return Pattern("path", whole("k", k, 1, 32), None if labels is None else tuple(labels))


def cycle(k: int, labels: Iterable[Hashable] | None = None) -> Pattern:
    """The cycle of k vertices, with the labels that they must have, in order.

    >>> evenhue.count(nx.complete_graph(5), evenhue.cycle(3)).estimate
    10
    """
    return Pattern("cycle", whole("k", k, 1, 32), None if labels is None else tuple(labels))
