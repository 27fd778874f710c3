"""The answer to a count."""

from collections.abc import Hashable, Mapping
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

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each vertex or each edge, if those were counted, and else one row."""
        rows: list[tuple[Any, ...]]
        if self.per_vertex is not None:
            names = ["vertex", *Share._fields]
            rows = [(node, *share) for node, share in self.per_vertex.items()]
        elif self.per_edge is not None:
            names = ["from", "to", *Share._fields]
            rows = [(*edge, *share) for edge, share in self.per_edge.items()]
        else:
            names = [*Interval._fields, "guarantee", "confidence", "method"]
            rows = [tuple(getattr(self, name) for name in names)]
        return _text.data_frame(names, rows)

    def __repr__(self) -> str:
        is_exact, interval = self.guarantee == "exact", (self.low, self.high)
        span = "{:,} to {:,}".format
        guarantee = _text.guarantee_in_full(self.guarantee, self.confidence)
        return _text.details(
            f"{self.title}: {'about ' * (self.low != self.high)}{self.estimate:,}",
            [
                ("weight", self.weight),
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


def answer_of(fields: dict[str, Any], title: str, graph: Loaded) -> Answer:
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
