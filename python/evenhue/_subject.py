"""What is looked for, and where, in Rust's numbers and in the caller's nodes."""

import contextlib
from collections.abc import Hashable, Sequence
from typing import Any

from . import _inputs, _native
from ._graph import Graph, source_of
from ._inputs.edges import Reading
from ._messages import notify
from ._pattern import Pattern
from ._source import Loaded, Source
from ._text import counted


class Subject:
    """A graph, a pattern, and which of its copies are wanted."""

    def __init__(
        self,
        source: Source,
        pattern: Any,
        weighing: str,
        memory: str | None,
        induced: bool,
        through: Any,
    ) -> None:
        # Labels are converted only for a pattern that has some, and a pattern that states no
        # direction takes the graph's. So the first look at the graph is without labels.
        is_labeled = isinstance(pattern, Pattern) and pattern.labels is not None
        self.graph = source.load(weighing, is_labeled, memory)
        shape: _native.Graph | tuple[str, int]
        self.pattern_nodes: Sequence[Hashable]
        labels: Sequence[Hashable] | None
        if isinstance(pattern, Pattern):
            shape, labels = (pattern.shape, pattern.k), pattern.labels
            self.pattern_nodes = range(pattern.k)
        else:
            small = _pattern_source(pattern, source, self.graph.info.directed)
            loaded = small.load("unused")
            if ignored := small.ignored_in_a_pattern():
                names = ", ".join(map(repr, ignored))
                notify(f"these attributes of the pattern are ignored, and match anything: {names}")
            shape, self.pattern_nodes = loaded.native, loaded.nodes
            labels = small.edges.labels if small.edges else None
            if labels is not None or small.edges is None:
                self.graph = source.load(weighing, True, memory)
        for node, label in zip(self.pattern_nodes, labels or (), strict=False):
            if label is None:
                raise ValueError(f"the pattern's vertex {node!r} has no label; give each one")

        ends = [] if through is None else _ends(self.graph, through)
        texts = None if labels is None else self.graph.label_texts(labels)
        extreme = weighing if weighing in ("lightest", "heaviest") else None
        self.native = _native.Subject(self.graph.native, shape, texts, extreme, bool(induced), ends)
        for note in self.native.notes():
            notify(note)
        k, self.pattern_edges = self.native.pattern()
        size = counted(k, "vertex", "vertices")
        self.title = f"{self.native.noun()} of {size}{_condition(self.graph, ends)}"


def _pattern_source(pattern: Any, graph: Source, is_directed: bool) -> Source:
    """The pattern, read as the command reads a pattern's file."""
    if isinstance(pattern, Graph):
        return source_of(pattern, {})
    if isinstance(pattern, int):
        raise TypeError(f"a pattern is path({pattern}), cycle({pattern}) or a small graph")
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
