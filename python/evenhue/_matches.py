"""Copies of a pattern, in the caller's own nodes."""

import itertools
from collections import Counter
from collections.abc import Generator, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self, overload

from . import _pathways, _pictures, _text
from ._arguments import whole
from ._source import GraphInfo, Loaded
from ._subject import Subject

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class _Context:
    """What all the matches of one pattern share. A pickle leaves the graph behind."""

    pattern_nodes: Sequence[Hashable]
    pattern_edges: Sequence[tuple[int, int]]
    directed: bool
    graph: Loaded | None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "graph": None}


@dataclass(frozen=True, slots=True)
class Match:
    """One copy of a pattern."""

    vertices: tuple[Any, ...]
    """The graph's node for each of the pattern's; for a path or a cycle, in order along it."""
    weight: int | float | None
    """The sum of the edges' weights, if the graph has weights, or their product if probable."""
    _context: _Context = field(repr=False, compare=False)

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """The graph's edge for each of the pattern's."""
        return [(self.vertices[p], self.vertices[q]) for p, q in self._context.pattern_edges]

    @property
    def mapping(self) -> dict[Any, Any]:
        """From the pattern's nodes to the graph's. A vertex with no variable goes by its place."""
        return dict(zip(self._context.pattern_nodes, self.vertices, strict=True))

    def draw(self, ax: "Axes | None" = None, *, neighbors: int = 30) -> "Axes":
        """Draws the copy among this many of its neighbors, those most tied to it first.

        It needs matplotlib. A match that came through a pickle has no neighbors to show.
        """
        context = self._context
        names, others = list(self.vertices), []
        if graph := context.graph:
            numbers = [graph.numbers("a match", [node])[0] for node in self.vertices]
            numbers += _closest_neighbors(graph, numbers, whole("neighbors", neighbors))
            place = {number: index for index, number in enumerate(numbers)}
            names = [graph.nodes[number] for number in numbers]
            others = [(place[p], place[q]) for p, q in graph.native.arcs_at(numbers, True)]
        return _pictures.draw_match(
            ax, names, len(self.vertices), context.pattern_edges, others, context.directed
        )


def _closest_neighbors(graph: Loaded, vertices: list[int], most: int) -> list[int]:
    ties = Counter(itertools.chain.from_iterable(graph.native.arcs_at(vertices, False)))
    return [number for number, _ in ties.most_common() if number not in vertices][:most]


@dataclass(frozen=True, repr=False, kw_only=True)
class Matches(Sequence[Match]):
    """Some copies of a pattern. It is a sequence of its `matches`, and false if there are none."""

    matches: list[Match]
    title: str
    """What the copies are, as in "paths of 5 vertices"."""
    graph: GraphInfo
    _pattern_nodes: Sequence[Hashable] | None

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each copy, with a column for each of the pattern's nodes, and the weight.

        Copies of several patterns have a column for each variable, and one for all their vertices.
        """
        return _data_frame(self._pattern_nodes, self.matches)

    def draw(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the copies as one graph, from their first vertices on the left to their last.

        The first copy stands out, and an edge is thicker the more copies share it. It needs
        matplotlib.
        """
        if not self:
            raise ValueError("there is no copy to draw")
        copies = [(match.vertices, match.edges) for match in self]
        return _pathways.draw(ax, copies, self.graph.directed)

    def __len__(self) -> int:
        return len(self.matches)

    @overload
    def __getitem__(self, index: int) -> Match: ...
    @overload
    def __getitem__(self, index: slice) -> list[Match]: ...
    def __getitem__(self, index: int | slice) -> Match | list[Match]:
        return self.matches[index]

    def _verdict(self) -> str:
        return f"{len(self):,} drawn" if self else "none"

    def __repr__(self) -> str:
        lines = [
            repr(match.vertices) + ("" if match.weight is None else f"  weight {match.weight}")
            for match in self.matches[: _text.SHOWN_ROWS]
        ]
        return "\n".join([f"{self.title}: {self._verdict()}", *lines, *_text.rest(len(self))])


@dataclass(frozen=True, repr=False, kw_only=True)
class Found(Matches):
    """The copies that `find` gives, best first. If they are fewer than `top`, there are no more."""

    guarantee: str
    """How it is known that no wanted copy is missing. Those that are given are always real."""
    failure_probability: float
    """The chance that a universal search missed one; otherwise 0."""
    colorings: int

    @property
    def found(self) -> bool:
        """Whether there is a copy."""
        return bool(self.matches)

    def _verdict(self) -> str:
        chance = self.failure_probability
        guarantee = self.guarantee + f", failure probability {chance:.1e}" * (chance > 0)
        return f"{f'{len(self):,} found' if self else 'none'} ({guarantee})"


class Listing(Iterator[Match]):
    """An iterator over every copy. The search keeps a little ahead of it, and ends with it."""

    def __init__(self, subject: Subject, batches: Generator[Any, None, None]) -> None:
        self.title = subject.title
        self.graph = subject.graph.info
        self._pattern_nodes = _common_nodes(subject)
        self._batches = batches
        self._matches = _flatten(subject, batches)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Match:
        return next(self._matches)

    def close(self) -> None:
        """Ends the search, as dropping the iterator does."""
        self._matches.close()
        self._batches.close()

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each copy that is left, as `Matches.to_pandas` has them."""
        return _data_frame(self._pattern_nodes, list(self))

    def __repr__(self) -> str:
        return f"<iterator over the {self.title}>"


def _flatten(subject: Subject, batches: Iterator[Any]) -> Generator[Match, None, None]:
    for copies in batches:
        yield from matches_of(copies, subject)


def matches_of(copies: dict[str, Any], subject: Subject) -> list[Match]:
    graph = subject.graph
    contexts = [_Context(*it, graph.info.directed, graph) for it in subject.patterns]
    nodes = map(graph.nodes.__getitem__, copies["vertices"].tolist())
    weights = map(graph.weight, copies["weights"].tolist())
    if copies["probabilities"]:
        weights = map(float, copies["probabilities"])
    if len(contexts) == 1:
        context, k = contexts[0], len(contexts[0].pattern_nodes)
        rows = itertools.zip_longest(zip(*[nodes] * k, strict=True), weights)
        return [Match(vertices, weight, context) for vertices, weight in rows]
    return [
        Match(tuple(itertools.islice(nodes, len(it.pattern_nodes))), next(weights, None), it)
        for it in map(contexts.__getitem__, copies["patterns"].tolist())
    ]


def _common_nodes(subject: Subject) -> Sequence[Hashable] | None:
    return subject.patterns[0].nodes if len(subject.patterns) == 1 else None


def fields_of(copies: dict[str, Any], subject: Subject) -> dict[str, Any]:
    """The fields of `Matches`."""
    return {
        "matches": matches_of(copies, subject),
        "title": subject.title,
        "graph": subject.graph.info,
        "_pattern_nodes": _common_nodes(subject),
    }


def _data_frame(nodes: Sequence[Hashable] | None, matches: list[Match]) -> "pandas.DataFrame":
    rows = [match.vertices for match in matches]
    if nodes is None:
        variables = [it for match in matches[:1] for it in match.mapping if isinstance(it, str)]
        nodes = [*variables, "vertices"]
        rows = [(*map(match.mapping.get, variables), match.vertices) for match in matches]
    if matches and matches[0].weight is not None:
        rows = [(*row, match.weight) for row, match in zip(rows, matches, strict=True)]
        return _text.data_frame([*nodes, "weight"], rows)
    return _text.data_frame(nodes, rows)
