"""Paths, cycles and matches. Any small graph is a pattern too."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from . import _native
from ._arguments import whole


@dataclass(frozen=True, repr=False)
class Pattern:
    """A path or a cycle, as `path` and `cycle` make them. It takes the graph's direction."""

    shape: str
    k: int | range
    labels: tuple[Hashable, ...] | None = None

    def __post_init__(self) -> None:
        if self.shape not in ("path", "cycle"):
            raise ValueError(f"the shape {self.shape!r} is neither path nor cycle")
        if self.labels is not None and isinstance(self.k, range):
            raise ValueError("labels fit one size; match() has gaps of several lengths")
        if self.labels is not None and len(self.labels) != self.k:
            raise ValueError(
                f"there are {len(self.labels)} labels for {self.k} vertices; give one for each"
            )

    def __repr__(self) -> str:
        labels = "" if self.labels is None else f", labels={self.labels!r}"
        return f"{self.shape}({self.k}{labels})"


def path(k: int | range, labels: Iterable[Hashable] | None = None) -> Pattern:
    """The path of k vertices, with the labels that they must have, in order.

    A range of sizes stands for a path of each. The label `"*"` matches any vertex, and a set of
    labels, or `"A|B"`, any one of them.

    >>> club = nx.karate_club_graph()
    >>> across = evenhue.path(2, labels=["Mr. Hi", "Officer"])
    >>> evenhue.count(club, across, labels="club").estimate
    11
    """
    return Pattern("path", _sizes(k), None if labels is None else tuple(labels))


def cycle(k: int | range, labels: Iterable[Hashable] | None = None) -> Pattern:
    """The cycle of k vertices, with the labels that they must have, in order.

    >>> evenhue.count(nx.complete_graph(5), evenhue.cycle(3)).estimate
    10
    """
    return Pattern("cycle", _sizes(k), None if labels is None else tuple(labels))


def _sizes(k: int | range) -> int | range:
    if not isinstance(k, range):
        return whole("k", k, 1, 32)
    if not k or k.step != 1:
        raise ValueError(f"k is {k}; give sizes that follow one another, such as range(4, 9)")
    return range(whole("k", k[0], 1, 32), whole("k", k[-1], 1, 32) + 1)


@dataclass(frozen=True, repr=False)
class MatchPattern:
    """A pattern with conditions, as `match` makes it."""

    text: str

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise TypeError(f"a match is a text, such as '(a)-->(b)', not {self.text!r}")
        _native.match_needs(self.text, None)

    def __repr__(self) -> str:
        return f"match({self.text!r})"


def match(text: str) -> MatchPattern:
    """The pattern that `text` describes, in the notation of Cypher and GQL.

    Vertices may have labels, and edges kinds. `-[*1..3]->` is a gap. After `WHERE` come comparisons
    of attributes with constants, and edges that must be absent, joined by `AND`.

    >>> club = nx.karate_club_graph()
    >>> ties = evenhue.match("(a:Officer)-[e]-(b) WHERE e.weight >= 4 AND b.club = 'Mr. Hi'")
    >>> [match.mapping for match in evenhue.list(club, ties, labels="club")]
    [{'a': 33, 'b': 8}]
    """
    return MatchPattern(text)
