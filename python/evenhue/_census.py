"""The answer to a census."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from numpy.typing import NDArray

from . import _pictures, _text
from ._arguments import whole
from ._source import GraphInfo, Loaded

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True)
class PatternCount:
    """The copies of one pattern."""

    name: str | None
    """Its common name, if it has one. A number in front, as in `5-cycle`, counts vertices."""
    edges: list[tuple[int, int]]
    """Its edges, between vertices numbered from 0. `count` and `find` take them as a pattern."""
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


class Orbits(Mapping[Any, tuple[int, ...]]):
    """For each node, the copies in which it has each place.

    `patterns` says what each position stands for. With `induced=True` on an undirected graph they
    are ORCA's orbits: 15 at k = 4, and 73 at k = 5.
    """

    def __init__(self, fields: dict[str, Any], nodes: Sequence[Hashable]) -> None:
        self.patterns = [Orbit(*orbit) for orbit in fields["patterns"]]
        counts = fields["low_words"]
        if fields["high_words"] is not None:
            counts = counts.astype(object) + (fields["high_words"].astype(object) << 64)
        self._counts: NDArray[Any] = counts.reshape(len(nodes), len(self.patterns))
        self._rows = {node: row for row, node in enumerate(nodes)}

    def to_numpy(self) -> NDArray[Any]:
        """A row for each node: of `uint64`, or of Python integers if some count is too large."""
        return self._counts.copy()

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each node, and a column for each orbit."""
        library = _text.optional("pandas")
        index = library.Index(list(self), name="vertex", tupleize_cols=False)
        frame: pandas.DataFrame = library.DataFrame(self.to_numpy(), index)
        return frame

    def __getitem__(self, node: Any) -> tuple[int, ...]:
        return tuple(self._counts[self._rows[node]].tolist())

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return (
            f"<{len(self.patterns):,} orbits of {_text.counted(len(self), 'vertex', 'vertices')}>"
        )


@dataclass(frozen=True, repr=False, kw_only=True)
class Census(Sequence[PatternCount]):
    """The copies of every pattern of one size. It is a sequence of them, and finds one by name."""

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
    k: int
    title: str
    graph: GraphInfo

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each pattern."""
        names = ["name", "edges", "estimate", "low", "high", "guarantee"]
        return _text.data_frame(names, [[getattr(row, name) for name in names] for row in self])

    def draw(self, *, top: int = 30) -> "Figure":
        """Draws the patterns beside their counts and intervals; at most the `top` commonest.

        It needs matplotlib.
        """
        rows, title = self.patterns, self._heading()
        if len(rows) > whole("top", top, least=1):
            title += f"\nthe {top} commonest of {len(rows):,}"
            rows = sorted(rows, key=lambda row: -row.estimate)[:top]
        bars = [_pictures.Bar(it.edges, it.name or "", it.estimate, it.low, it.high) for it in rows]
        return _pictures.draw_census(title, self.k, bars, self.graph.directed)

    def __len__(self) -> int:
        return len(self.patterns)

    @overload
    def __getitem__(self, key: int | str) -> PatternCount: ...
    @overload
    def __getitem__(self, key: slice) -> list[PatternCount]: ...
    def __getitem__(self, key: int | str | slice) -> PatternCount | list[PatternCount]:
        if not isinstance(key, str):
            return self.patterns[key]
        named = {row.name: row for row in self.patterns if row.name}
        if key not in named:
            raise KeyError(f"no pattern is called {key!r}; the names are {list(named)}")
        return named[key]

    def _heading(self) -> str:
        return f"{self.title} ({_text.guarantee_in_full(self.guarantee, self.confidence)})"

    def _table(self) -> tuple[list[str], list[list[object]]]:
        numbers = ["estimate"] if self.guarantee == "exact" else ["estimate", "low", "high"]
        link = ">" if self.graph.directed else "-"
        rows = [
            [
                row.name or "",
                *(getattr(row, number) for number in numbers),
                " ".join(f"{tail}{link}{head}" for tail, head in row.edges),
            ]
            for row in self.patterns[: _text.SHOWN_ROWS]
        ]
        return ["name", "copies", *numbers[1:], "edges"], rows

    def __repr__(self) -> str:
        return "\n".join([self._heading(), _text.table(*self._table()), *_text.rest(len(self))])

    def _repr_html_(self) -> str:
        return _text.html_table(self._heading(), *self._table()) + "".join(_text.rest(len(self)))


def census_of(fields: dict[str, Any], k: int, title: str, graph: Loaded) -> Census:
    fields["patterns"] = [PatternCount(**row) for row in fields["patterns"]]
    if fields["orbits"] is not None:
        fields["orbits"] = Orbits(fields["orbits"], graph.nodes)
    return Census(**fields, k=k, title=title, graph=graph.info)
