"""What is looked for, and where, in Rust's numbers and in the caller's nodes."""

import contextlib
import itertools
import os
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from . import _inputs, _native
from ._graph import Graph, source_of
from ._inputs.edges import Reading
from ._messages import notify
from ._pattern import MatchPattern, Pattern
from ._source import Loaded, Needs, Source


class Wanted(NamedTuple):
    """Which copies are wanted, as the questions take it."""

    induced: bool
    through: Any
    sources: Any
    targets: Any
    most_probable: bool = False


class Outline(NamedTuple):
    """One of the patterns that are looked for."""

    nodes: Sequence[Hashable]
    edges: Sequence[tuple[int, int]]


class Subject:
    """A graph, a pattern, and which of its copies are wanted."""

    def __init__(
        self,
        source: Source,
        pattern: Any,
        weighing: str,
        memory: str | None,
        edge_labels: str | None,
        wanted: Wanted,
    ) -> None:
        shape: _native.Graph | str | tuple[str, int] | tuple[str, int, int]
        labels: Sequence[Hashable] | None = None
        nodes: Sequence[Hashable] | None = None
        needs, is_labeled = Needs(), False
        if isinstance(pattern, MatchPattern):
            shape = pattern.text
            of_vertices, of_edges, has_arcs = _native.match_needs(shape, edge_labels)
            needs = Needs(tuple(sorted({*of_vertices})), tuple(sorted({*of_edges})), has_arcs)
        elif isinstance(pattern, Pattern):
            name, k, labels = pattern.shape, pattern.k, pattern.labels
            shape = (name, k[0], k[-1]) if isinstance(k, range) else (name, k)
            is_labeled = labels is not None
        else:
            # A pattern that states no direction takes the graph's.
            is_directed = source.load(weighing, False, memory).info.directed
            small = _pattern_source(pattern, source, is_directed)
            kinds = _attribute_for_kinds(small, edge_labels)
            loaded = small.load("unused", needs=Needs(of_edges=(kinds,) if kinds else ()))
            if ignored := small.ignored_in_a_pattern(kinds):
                names = ", ".join(map(repr, ignored))
                notify(f"these attributes of the pattern are ignored, and match anything: {names}")
            shape, nodes = loaded.native, loaded.nodes
            labels = small.edges.labels if small.edges else None
            is_labeled = labels is not None or small.edges is None
            edge_labels = kinds and (edge_labels or "label")
            needs = Needs(of_edges=(edge_labels,) if edge_labels else ())
        # A file is not read again for a pattern's file, which seldom has labels.
        if labels is not None or (is_labeled and (source.edges or source.has_table)):
            needs = needs._replace(of_vertices=("label",))
        self.graph = graph = source.load(weighing, is_labeled, memory, needs)
        for node, label in zip(nodes or itertools.count(), labels or (), strict=False):
            if label is None:
                raise ValueError(
                    f'the pattern\'s vertex {node!r} has no label; give each one, or "*" for any'
                )

        through = [] if wanted.through is None else _ends(graph, wanted.through)
        lists = {"sources": wanted.sources, "targets": wanted.targets}
        options = {
            "labels": None if labels is None else graph.label_texts(labels),
            "edge_labels": edge_labels,
            "extreme": weighing if weighing in ("lightest", "heaviest") else None,
            "most_probable": bool(wanted.most_probable),
            "induced": bool(wanted.induced),
            "through": through,
            "ends": [
                [] if given is None else graph.numbers(name, given, may_lack=True)
                for name, given in lists.items()
            ],
        }
        self.native = _native.Subject(graph.native, shape, options)
        for note in self.native.notes():
            notify(note)
        self.patterns = [
            Outline(nodes or [it or place for place, it in enumerate(variables)], edges)
            for variables, edges in self.native.patterns()
        ]
        self.title = self.native.title() + _condition(graph, through)


def _attribute_for_kinds(pattern: Source, edge_labels: str | None) -> str | None:
    """Where a pattern has the kinds of its edges. Those of a file count only if they are named."""
    if pattern.edges is None:
        return edge_labels
    return next((it for it in (edge_labels, "label") if it in pattern.edges.of_edges), None)


def _pattern_source(pattern: Any, graph: Source, is_directed: bool) -> Source:
    """The pattern, read as the command reads a pattern's file."""
    if isinstance(pattern, Graph):
        return source_of(pattern, {})
    if isinstance(pattern, int):
        raise TypeError(f"a pattern is path({pattern}), cycle({pattern}) or a small graph")
    if (
        isinstance(pattern, str)
        and pattern.lstrip().startswith("(")
        and not os.path.exists(pattern)
    ):
        raise TypeError(f"a text is the path of a pattern's file; write match({pattern!r})")
    reading = Reading(directed=graph.directed)
    if not _inputs.states_direction(pattern):
        reading["directed"] = True if is_directed else graph.directed
    elif graph.edges is not None and graph.label_attribute is not None:
        # A pattern that lacks the attribute has no labels of that kind.
        with contextlib.suppress(ValueError):
            return Source(pattern, {**reading, "labels": graph.label_attribute})
    return Source(pattern, reading)


def _ends(graph: Loaded, through: Any) -> list[int]:
    ends = graph.numbers("through", through)
    if len(ends) > 2:
        raise ValueError(
            f"through names {len(ends)} vertices; give one, or the two ends of an edge"
        )
    if len(ends) == 2 and not graph.native.has_edge(*ends):
        tail, head = (graph.nodes[end] for end in ends)
        raise ValueError(
            f"the graph has no edge from {tail!r} to {head!r}; give through one vertex, or the "
            "two ends of an edge"
        )
    return ends


def _condition(graph: Loaded, ends: list[int]) -> str:
    match [graph.nodes[end] for end in ends]:
        case [vertex]:
            return f" through {vertex!r}"
        case [tail, head]:
            return f" through the edge from {tail!r} to {head!r}"
        case _:
            return ""
