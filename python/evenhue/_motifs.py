"""Null graphs, and a census beside theirs."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack, overload

from . import _charts, _native, _text
from ._arguments import whole, whole_or_none, word
from ._inputs import _is
from ._messages import notify
from ._questions import Options, _Call, _given
from ._rows import PatternRow, look_up, rows_of, spelled
from ._source import GraphInfo, Source

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Keep: TypeAlias = Literal["mutual", "degrees"]


@dataclass(frozen=True, kw_only=True)
class Motif(PatternRow):
    """How surprising the induced copies of one pattern are."""

    count: int
    """The copies in the graph. If they are sampled, `low` and `high` hold with 99% confidence."""
    low: int
    high: int
    mean: float
    """The mean of the copies in the null graphs."""
    deviation: float | None
    z: float | None
    """None if all null graphs have as many copies."""
    profile: float | None
    """z over the length of the vector of all z, which compares networks of different sizes."""
    p_over: float
    """The p-value of having this many copies or more."""
    p_under: float
    p_over_adjusted: float
    """Adjusted for the number of patterns, by Holm's method."""
    p_under_adjusted: float


@dataclass(frozen=True, repr=False, kw_only=True)
class Motifs(Sequence[Motif]):
    """A census beside those of null graphs. It is a sequence of rows, found as a census's are."""

    patterns: list[Motif]
    nulls: int
    kept: tuple[str, ...]
    """What the null graphs keep, of `degrees`, `mutual edges`, `sides` and `labels`."""
    guarantee: str
    """Whether the counts are `exact` or `sampled`. The p-values are true either way."""
    tested: int
    """The patterns that some graph has, for whose number p-values are adjusted."""
    moved: float
    """The share of the edges that one walk moved."""
    swaps: float
    """The swaps that it made, for each edge."""
    k: int
    graph: GraphInfo

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each pattern. A statistic that is undefined is NaN."""
        names = ["name", "edges", "ids", *["labels"] * ("labels" in self.kept), "count"]
        numbers = ["mean", "deviation", "z", "profile", "p_over", "p_under"]
        numbers += ["p_over_adjusted", "p_under_adjusted"]
        rows = [[getattr(row, name) for name in names + numbers] for row in self]
        return _text.data_frame(names + numbers, rows).astype(dict.fromkeys(numbers, float))

    def draw(
        self, ax: "Axes | None" = None, *, label: str | None = None, top: int = 30
    ) -> "Figure":
        """Draws the significance profile, of at most the `top` patterns of greatest |z|.

        Profiles that are drawn on the same `ax` are overlaid, each under its `label`. It needs
        matplotlib.
        """
        rows = _charts.greatest(self.patterns, top, lambda row: abs(row.z or 0))
        return _charts.draw_profile(ax, label, self.k, [(row, row.profile) for row in rows])

    def __len__(self) -> int:
        return len(self.patterns)

    @overload
    def __getitem__(self, key: int | str) -> Motif: ...
    @overload
    def __getitem__(self, key: slice) -> list[Motif]: ...
    def __getitem__(self, key: int | str | slice) -> Motif | list[Motif]:
        return look_up(self.patterns, self.k, key) if isinstance(key, str) else self.patterns[key]

    def _heading(self) -> str:
        nulls = _text.counted(self.nulls, "null graph", "null graphs")
        counts = f"induced patterns of {self.k} vertices ({self.guarantee})"
        return f"{counts}, beside {nulls} with the same {', '.join(self.kept)}"

    def _table(self) -> tuple[list[str], list[list[object]]]:
        def cells(row: Motif) -> list[object]:
            z = float("nan") if row.z is None else round(row.z, 2)
            chances = float(f"{row.p_over:.3g}"), float(f"{row.p_under:.3g}")
            return [row.name or "", row.count, round(row.mean, 1), z, *chances, spelled(row)]

        heading = ["name", "copies", "mean", "z", "p_over", "p_under", "edges"]
        return heading, [cells(row) for row in self.patterns[: _text.SHOWN_ROWS]]

    def __repr__(self) -> str:
        return "\n".join([self._heading(), _text.table(*self._table()), *_text.rest(len(self))])

    def _repr_html_(self) -> str:
        return _text.html_table(self._heading(), *self._table()) + "".join(_text.rest(len(self)))


def motifs(
    graph: Any,
    k: int,
    *,
    nulls: int = 1000,
    keep: Keep = "mutual",
    swaps: int | None = None,
    labeled: bool | None = None,
    guarantee: Literal["auto", "exact", "sampled"] = "auto",
    samples: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    force: bool = False,
    **options: Unpack[Options],
) -> Motifs:
    """Sets the induced census of k vertices beside those of `nulls` null graphs.

    `keep`, `swaps` and `labeled` are those of `shuffle`, and with labels, patterns have labels too.
    The other options are those of `census`.

    >>> found = evenhue.motifs(nx.karate_club_graph(), 4, nulls=199)
    >>> found["4-clique"].count, found["4-path"].p_under
    (11, 0.005)
    """
    k, labeled = whole("k", k, bits=32), _Call.is_labeled(labeled, options)
    request = _null_model(keep, swaps, labeled) | _given(
        k=k,
        nulls=whole("nulls", nulls, least=1),
        guarantee=word("guarantee", guarantee),
        samples=whole_or_none("samples", samples, least=1),
    )
    call = _Call(graph, options, checkpoint, force)
    loaded = call.source.load("unused", labeled, call.memory)
    sides = _sides(graph, call.source)
    fields = call.outcome(_native.motifs(loaded.native, sides, request, call.running))
    for note in fields.pop("notes"):
        notify(note)
    fields["patterns"] = rows_of(Motif, fields["patterns"], call.source, loaded)
    return Motifs(**fields, k=k, graph=loaded.info)


def shuffle(
    graph: Any,
    *,
    keep: Keep = "mutual",
    swaps: int | None = None,
    labeled: bool | None = None,
    **options: Unpack[Options],
) -> list[tuple[Hashable, Hashable]]:
    """The edges of a random graph in which each node has the same degrees.

    - In a directed graph, each node keeps its number of mutual edges unless `keep="degrees"`.
    - Two-mode data keeps its sides, as do networkx's `bipartite` and igraph's `type`.
    - With `labels`, or `labeled=True` for those that the graph has, the labels at each edge's ends
      are kept.
    - `swaps` are tried for each edge; by default 10.

    >>> club = nx.karate_club_graph()
    >>> null = nx.Graph(evenhue.shuffle(club, seed=1))
    >>> dict(null.degree) == dict(club.degree), nx.is_isomorphic(null, club)
    (True, False)
    """
    labeled = _Call.is_labeled(labeled, options)
    request, call = _null_model(keep, swaps, labeled), _Call(graph, options)
    loaded = call.source.load("unused", labeled, call.memory)
    task = _native.shuffle(loaded.native, _sides(graph, call.source), request, call.running)
    return [(loaded.nodes[tail], loaded.nodes[head]) for tail, head in call.wait(task)]


def _null_model(keep: str, swaps: int | None, labeled: bool) -> dict[str, str]:
    swaps = whole_or_none("swaps", swaps, least=1)
    return _given(keep=word("keep", keep), swaps=swaps, labeled=labeled)


def _sides(graph: Any, source: Source) -> list[bool] | None:
    """Whether each node is of the second mode, if an object marks two modes that its edges join."""
    if source.edges is None:
        return None
    marks: list[Any]
    if _is(graph, "networkx", "Graph"):
        marks = [mark for _, mark in graph.nodes(data="bipartite")]
    elif _is(graph, "igraph", "Graph"):
        marks = graph.vs["type"] if "type" in graph.vs.attributes() else [None]
    else:
        marks = [it[0] if isinstance(it, tuple) and it else None for it in source.edges.nodes]
    if not all(isinstance(mark, Hashable) and mark in (0, 1) for mark in marks):
        return None
    sides = [bool(mark) for mark in marks]
    is_across = all(sides[tail] != sides[head] for tail, head in source.edges.ends.tolist())
    return sides if is_across else None
