"""The answer to a census."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from numpy.typing import NDArray

from . import _charts, _text
from ._rows import PatternRow, look_up, rows_of, spelled
from ._source import GraphInfo, Loaded, Source

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True)
class PatternCount(PatternRow):
    """The copies of one pattern."""

    estimate: int
    low: int
    high: int
    guarantee: str
    narrow: bool
    """Whether the interval is as narrow as was asked. It holds either way."""


@dataclass(frozen=True)
class Orbit:
    """A place in a pattern, up to the pattern's symmetries."""

    edges: list[tuple[int, int]]
    name: str | None
    vertex: int
    """One of the pattern's vertices in this place."""


@dataclass(frozen=True)
class EdgeOrbit:
    """The place of an edge in a pattern, up to the pattern's symmetries."""

    edges: list[tuple[int, int]]
    name: str | None
    edge: tuple[int, int]
    """One of the pattern's edges in this place."""


def wide_counts(words: dict[str, Any]) -> NDArray[Any]:
    """Counts from their 64-bit words: of `uint64`, or of Python integers if some is too large."""
    counts: NDArray[Any] = words["low_words"]
    if words["high_words"] is not None:
        counts = counts.astype(object) + (words["high_words"].astype(object) << 64)
    return counts


class Orbits(Mapping[Any, tuple[int, ...]]):
    """For each node, or each edge as a pair of nodes, the copies in which it has each place.

    `patterns` says what each position stands for. With `induced=True` on an undirected graph they
    are ORCA's orbits: 15 at k = 4 and 73 at k = 5, or for edges 12 and 68.
    """

    _place: type = Orbit
    _kind: tuple[str, str] = "vertex", "vertices"
    _is_either_way = False

    def __init__(self, fields: dict[str, Any], nodes: Sequence[Hashable]) -> None:
        self.patterns: list[Any] = [self._place(*orbit) for orbit in fields["patterns"]]
        self._counts = wide_counts(fields).reshape(len(nodes), len(self.patterns))
        self._rows = {node: row for row, node in enumerate(nodes)}

    def to_numpy(self) -> NDArray[Any]:
        """A row for each node: of `uint64`, or of Python integers if some count is too large."""
        return self._counts.copy()

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each node, and a column for each orbit."""
        library = _text.optional("pandas")
        index = library.Index(list(self), name=self._kind[0], tupleize_cols=False)
        frame: pandas.DataFrame = library.DataFrame(self.to_numpy(), index)
        return frame

    def __getitem__(self, node: Any) -> tuple[int, ...]:
        if self._is_either_way and node not in self._rows and isinstance(node, tuple):
            node = node[::-1]
        return tuple(self._counts[self._rows[node]].tolist())

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<{len(self.patterns):,} orbits of {_text.counted(len(self), *self._kind)}>"


class _EdgeOrbits(Orbits):
    _place = EdgeOrbit
    _kind = "edge", "edges"


@dataclass(frozen=True, repr=False, kw_only=True)
class Census(Sequence[PatternCount]):
    """The copies of every pattern of one size. It is a sequence of them.

    It finds one by its name, a triad's code, graph6, an id of mfinder or FANMOD as in `"id38"`, or
    igraph's class as in `"igraph7"`.
    """

    patterns: list[PatternCount]
    """Undirected ones of up to 5 vertices are in the graphlets' order. Those without copies are
    left out only of an exact induced census of more than 6 vertices, or 4 with direction."""
    guarantee: str
    """The weakest among the patterns."""
    confidence: float | None
    """For a universal or a sampled census, the chance that all intervals hold."""
    epsilon: float
    samples: int
    orbits: Orbits | None
    """Each vertex's counts, if `per_vertex` asked for them."""
    edge_orbits: Orbits | None = None
    """Each edge's counts, if `per_edge` asked for them."""
    k: int
    title: str
    graph: GraphInfo

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each pattern."""
        names = ["name", "edges", "estimate", "low", "high", "guarantee"]
        names += ["labels"] * any(row.labels is not None for row in self)
        return _text.data_frame(names, [[getattr(row, name) for name in names] for row in self])

    def draw(
        self,
        ax: "Axes | None" = None,
        *,
        label: str | None = None,
        shares: bool = False,
        top: int = 30,
    ) -> "Figure":
        """Draws the patterns beside their counts and intervals; at most the `top` commonest.

        Censuses that are drawn on the same `ax` are overlaid, each under its `label`. `shares`
        divides the counts by their sum, which compares networks of different sizes. It needs
        matplotlib.
        """
        rows, title = (
            _charts.greatest(self.patterns, top, lambda row: row.estimate),
            self._heading(),
        )
        title += f"\nthe {top} commonest of {len(self):,}" * (len(rows) < len(self))
        bars = [_charts.Bar(row.estimate, row.low, row.high) for row in rows]
        if shares:
            total = max(sum(row.estimate for row in self), 1)
            bars = [_charts.Bar(*(count / total for count in bar)) for bar in bars]
        unit = "share of all copies" if shares else "copies"
        return _charts.draw_counts(ax, label, self.k, [*zip(rows, bars, strict=True)], unit, title)

    def __len__(self) -> int:
        return len(self.patterns)

    @overload
    def __getitem__(self, key: int | str) -> PatternCount: ...
    @overload
    def __getitem__(self, key: slice) -> list[PatternCount]: ...
    def __getitem__(self, key: int | str | slice) -> PatternCount | list[PatternCount]:
        return look_up(self.patterns, self.k, key) if isinstance(key, str) else self.patterns[key]

    def _heading(self) -> str:
        return f"{self.title} ({_text.guarantee_in_full(self.guarantee, self.confidence)})"

    def _table(self) -> tuple[list[str], list[list[object]]]:
        numbers = ["estimate"] if self.guarantee == "exact" else ["estimate", "low", "high"]
        rows = [
            [
                row.name or "",
                *(getattr(row, number) for number in numbers),
                spelled(row),
            ]
            for row in self.patterns[: _text.SHOWN_ROWS]
        ]
        return ["name", "copies", *numbers[1:], "edges"], rows

    def __repr__(self) -> str:
        return "\n".join([self._heading(), _text.table(*self._table()), *_text.rest(len(self))])

    def _repr_html_(self) -> str:
        return _text.html_table(self._heading(), *self._table()) + "".join(_text.rest(len(self)))


def census_of(fields: dict[str, Any], k: int, title: str, source: Source, graph: Loaded) -> Census:
    fields["patterns"] = rows_of(PatternCount, fields["patterns"], source, graph)
    if fields["orbits"] is not None:
        places, words = fields["orbits"]
        fields["orbits"] = Orbits({"patterns": places, **words}, graph.nodes)
    if fields["edge_orbits"] is not None:
        (places, words), ends = fields["edge_orbits"]
        edges = [(graph.nodes[tail], graph.nodes[head]) for tail, head in ends]
        orbits = fields["edge_orbits"] = _EdgeOrbits({"patterns": places, **words}, edges)
        orbits._is_either_way = not graph.info.directed
    return Census(**fields, k=k, title=title, graph=graph.info)
