"""What the rows of a census and of motifs share: a pattern, its ids, and the ways to find it."""

import itertools
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ._graph import Graph
from ._source import Loaded, Source


@dataclass(frozen=True, kw_only=True)
class PatternRow:
    """One pattern of a table. Every question takes it as a pattern."""

    name: str | None
    """Its common name, if it has one. A number in front, as in `5-cycle`, counts vertices."""
    edges: list[tuple[int, int]]
    """Its edges, between vertices numbered from 0."""
    ids: Mapping[str, str] = field(default_factory=dict)
    """Those of `mfinder`, `igraph`, `graph6` and `triad` that it has."""
    labels: tuple[Hashable, ...] | None = None
    """The label of each vertex, if patterns were told apart by them."""
    directed: bool = False


Row = TypeVar("Row", bound=PatternRow)


def as_pattern(pattern: Any) -> Any:
    """A row as a small graph and anything else as it is."""
    if not isinstance(pattern, PatternRow):
        return pattern
    labels = None if pattern.labels is None else dict(enumerate(pattern.labels))
    return Graph(pattern.edges, directed=pattern.directed, labels=labels)


def rows_of(
    kind: type[Row], rows: list[dict[str, Any]], source: Source, graph: Loaded
) -> list[Row]:
    """Rust's rows, with the caller's own labels in place of their texts."""
    own: dict[str, Hashable] = {"": None}
    if rows and "labels" in rows[0] and source.edges and source.edges.labels is not None:
        own |= zip(graph.label_texts(source.edges.labels), source.edges.labels, strict=True)
    for row in rows:
        if "labels" in row:
            row["labels"] = tuple(own.get(text, text) for text in row["labels"])
    return [kind(**row, directed=graph.info.directed) for row in rows]


def spelled(row: PatternRow) -> str:
    link = ">" if row.directed else "-"
    labels = (f"  {vertex}={label}" for vertex, label in enumerate(row.labels or ()))
    return " ".join(f"{tail}{link}{head}" for tail, head in row.edges) + "".join(labels)


def look_up(rows: Sequence[Row], k: int, key: str) -> Row:
    """The one row that has this name, triad code, graph6, `id38` or `igraph7`."""
    found = [row for row in rows if key in _keys(row)]
    if not found and rows and (edges := _decoded(key, k, rows[0].directed)) and k <= 8:
        key_id = str(_least_matrix(edges, k))
        found = [row for row in rows if row.ids.get("mfinder") == key_id]
    if len(found) > 1:
        raise KeyError(f"{len(found)} patterns with labels are called {key!r}; choose by `labels`")
    if not found:
        names = list(dict.fromkeys(row.name for row in rows if row.name))
        raise KeyError(
            f"no pattern is called {key!r}; the names are {names}, and a triad's code, graph6, "
            "or an id such as 'id38' or 'igraph7' finds one too"
        )
    return found[0]


def _keys(row: PatternRow) -> list[str | None]:
    prefixes = {"mfinder": "id", "igraph": "igraph"}
    return [row.name, *(prefixes.get(kind, "") + text for kind, text in row.ids.items())]


def _decoded(key: str, k: int, directed: bool) -> list[tuple[int, int]]:
    """The arcs of a matrix id or of graph6, under whatever numbering they were written."""
    if re.fullmatch("id[0-9]{1,20}", key) and int(key[2:]) >> k * k == 0:
        return [divmod(bit, k) for bit in range(k * k) if int(key[2:]) >> bit & 1]
    pairs = [(low, high) for high in range(k) for low in range(high)]
    if directed or not re.fullmatch(f"{re.escape(chr(63 + k))}[?-~]{{{-(-len(pairs) // 6)}}}", key):
        return []
    bits = "".join(f"{ord(character) - 63:06b}" for character in key[1:])
    edges = [pair for pair, bit in zip(pairs, bits, strict=False) if bit == "1"]
    return edges + [(high, low) for low, high in edges]


def _least_matrix(arcs: list[tuple[int, int]], k: int) -> int:
    orders = itertools.permutations(range(k))
    return min(sum(1 << at[tail] * k + at[head] for tail, head in arcs) for at in orders)
