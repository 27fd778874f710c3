"""The answer to a count."""

import itertools
import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _text
from ._source import GraphInfo, Loaded

if TYPE_CHECKING:
    import pandas


class Interval(NamedTuple):
    """A number of copies, and the bounds on it."""

    estimate: int
    low: int
    high: int


class Share(NamedTuple):
    """The copies at one vertex or one edge. Sampled color coding gives them no bounds."""

    estimate: int
    low: int | None
    high: int | None


class _EitherWay(dict[tuple[Hashable, Hashable], Share]):
    """Holds each undirected edge once, and finds it from either end."""

    def __missing__(self, edge: tuple[Hashable, Hashable]) -> Share:
        if edge[::-1] not in self:
            raise KeyError(edge)
        return self[edge[::-1]]


@dataclass(frozen=True, repr=False, kw_only=True)
class Answer:
    """A number of copies, and how it is known. Counts are Python integers of any size."""

    estimate: int
    """The best guess, from `low` to `high`."""
    low: int
    high: int
    guarantee: str
    """In what sense the bounds hold: `exact`, `proven`, `universal` or `sampled`."""
    confidence: float | None
    """For a universal or a sampled answer, the chance that it holds."""
    certain: tuple[int, int] | None
    """Bounds that cannot be wrong, if the method knows of any."""
    method: str
    asymptotic: bool
    """Whether the interval rests on the normal approximation."""
    colorings: int
    samples: int
    descriptor: str | None
    """The family that was walked, if any."""
    weight: int | float | None
    """The weight of the lightest or the heaviest copies, if those were counted."""
    per_vertex: Mapping[Any, Share] | None
    per_edge: Mapping[tuple[Any, Any], Share] | None
    title: str
    """What was counted, as in "paths of 5 vertices"."""
    graph: GraphInfo
    symmetries: int | None = None
    """Each copy is this many mappings. A total has none if its rows differ in it."""
    k: int | None = None
    """The pattern's vertices. A total has none."""
    gaps: tuple[int, ...] = ()
    """The number of edges in each of the pattern's gaps."""
    rows: "tuple[Answer, ...]" = ()
    """The answer for each pattern, if a range or a gap stands for several."""

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each vertex or each edge, if those were counted, and else for each pattern."""
        rows: list[tuple[Any, ...]]
        if self.per_vertex is not None:
            names = ["vertex", *Share._fields]
            rows = [(node, *share) for node, share in self.per_vertex.items()]
        elif self.per_edge is not None:
            names = ["from", "to", *Share._fields]
            rows = [(*edge, *share) for edge, share in self.per_edge.items()]
        else:
            names = [*Interval._fields, "guarantee", "confidence", "method"]
            if self.rows:
                names = ["k", *["gaps"] * bool(self.rows[0].gaps), *names, "symmetries"]
            rows = [tuple(getattr(row, name) for name in names) for row in self.rows or [self]]
        return _text.data_frame(names, rows)

    def __repr__(self) -> str:
        is_exact, interval = self.guarantee == "exact", (self.low, self.high)
        span = "{:,} to {:,}".format
        guarantee = _text.guarantee_in_full(self.guarantee, self.confidence)
        return _text.details(
            f"{self.title}: {'about ' * (self.low != self.high)}{self.estimate:,}",
            [
                ("weight", self.weight),
                ("patterns", len(self.rows) or None),
                ("interval", None if is_exact else span(*interval)),
                (
                    "certain",
                    span(*self.certain) if self.certain and self.certain != interval else None,
                ),
                ("method", None if is_exact else self.method),
                ("guarantee", guarantee + " by the normal approximation" * self.asymptotic),
                ("graph", self.graph),
            ],
        )


def total_of(
    fields: list[dict[str, Any]], title: str, graph: Loaded, best: Callable[[list[int]], int]
) -> Answer:
    """The one answer, or the sum of several. With weights, only those of the `best` weight add."""
    weights = [row["weight"] for row in fields if row["weight"] is not None]
    weight = best(weights) if weights else None
    is_added = [row["weight"] == weight for row in fields]
    titles = (re.sub(r"\d+ to \d+(?= vertices)", str(row["k"]), title, count=1) for row in fields)
    rows = tuple(_answer_of(row, its, graph) for row, its in zip(fields, titles, strict=True))
    if len(rows) == 1:
        return rows[0]
    added = list(itertools.compress(rows, is_added))
    strengths = ["sampled", "universal", "proven", "exact"]
    risks = [1 - row.confidence for row in rows if row.confidence is not None]
    certain = [row.certain or (row.low, row.high) for row in added if row.certain or not risks]
    is_certain = len(certain) == len(added) and (not risks or weight is None)
    symmetries = {row.symmetries for row in rows}
    return Answer(
        estimate=sum(row.estimate for row in added),
        low=sum(row.low for row in added),
        high=sum(row.high for row in added),
        guarantee=min((row.guarantee for row in rows), key=strengths.index),
        confidence=max(1 - sum(risks), 0.0) if risks else None,
        certain=(sum(it[0] for it in certain), sum(it[1] for it in certain))
        if is_certain
        else None,
        method=", ".join(dict.fromkeys(row.method for row in rows)),
        asymptotic=any(row.asymptotic for row in rows),
        colorings=sum(row.colorings for row in rows),
        samples=sum(row.samples for row in rows),
        descriptor=None,
        weight=added[0].weight,
        per_vertex=None,
        per_edge=None,
        title=title,
        graph=graph.info,
        symmetries=symmetries.pop() if len(symmetries) == 1 else None,
        rows=rows,
    )


def _answer_of(fields: dict[str, Any], title: str, graph: Loaded) -> Answer:
    fields["gaps"] = tuple(fields["gaps"])
    if fields["weight"] is not None:
        fields["weight"] = graph.weight(fields["weight"])
    if fields["per_vertex"] is not None:
        shares = map(Share._make, fields["per_vertex"])
        fields["per_vertex"] = dict(zip(graph.nodes, shares, strict=True))
    if fields["per_edge"] is not None:
        nodes = graph.nodes
        edges = (((nodes[tail], nodes[head]), Share(*it)) for tail, head, it in fields["per_edge"])
        fields["per_edge"] = dict(edges) if graph.info.directed else _EitherWay(edges)
    return Answer(**fields, title=title, graph=graph.info)
