"""Exact counts for each of many graphs."""

import array
import itertools
import numbers
import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _inputs, _native, _tasks
from ._arguments import whole, word
from ._census import wide_counts
from ._graph import Graph, source_of
from ._inputs.edges import Reading
from ._messages import notify
from ._pattern import MatchPattern, Pattern
from ._questions import Options, _Call, _given
from ._rows import as_pattern
from ._source import Needs, Source, is_path
from ._subject import Subject, Wanted

_FILE_OPTIONS = {"directed", "input_format", "encoding", "part"}


@dataclass
class _Listed:
    """Graphs as their sources list them. Lists of pairs would keep the garbage collector busy."""

    sizes: list[tuple[int, int]] = field(default_factory=list)
    """Each graph's numbers of vertices and edges."""
    ends: "array.array[int]" = field(default_factory=lambda: array.array("I"))
    labels: dict[int, Sequence[Hashable]] = field(default_factory=dict)
    """Those of the graphs that have any, by index."""
    directed: bool = False

    def add(self, vertices: int, edges: Sequence[Iterable[int]], directed: bool) -> None:
        if self.sizes and directed != self.directed:
            raise ValueError(
                f"it is {'un' * self.directed}directed and the first is not; pass directed=True "
                "or directed=False"
            )
        self.directed = directed
        self.sizes.append((vertices, len(edges)))
        self.ends.fromlist([*itertools.chain.from_iterable(edges)])


def features(
    graphs: Any,
    patterns: Any,
    *,
    per: Literal["graph", "vertex", "edge"] = "graph",
    induced: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Counts patterns exactly in each of many graphs, which threads share.

    `graphs` is a sequence of anything that `Graph` takes, or a graph6, t/v/e or TU file's path.
    `patterns` is a list, with a column for each. A number k stands for the census of k vertices,
    whose columns per vertex and per edge are its orbits.

    The answer is an array with a row for each graph. Per vertex or edge it is a list of arrays,
    with a row for each node or edge in the order that its graph lists them; a file's edges ascend.
    Counts are `uint64`, or Python integers if some count is too large for that.

    >>> graphs = [nx.cycle_graph(4), nx.complete_graph(4)]
    >>> evenhue.features(graphs, [evenhue.cycle(3), evenhue.cycle(4)]).tolist()
    [[0, 1], [4, 3]]
    >>> evenhue.features(graphs, 3, per="vertex", induced=True)[1].shape
    (4, 4)
    """
    if word("per", per) not in ("graph", "vertex", "edge"):
        raise ValueError(f"per cannot be {per!r}; choose one of graph, vertex, edge")
    call = _Call([], _Call.running_options(options))
    reading: Reading = options
    request = _given(per_vertex=per == "vertex", per_edge=per == "edge")
    is_census = isinstance(patterns, numbers.Integral)
    patterns = patterns if is_census else _patterns(patterns)
    if is_census and reading.get("labels") is not None:
        raise TypeError("a census of each of many graphs has no labels; leave them out")

    listed, labels = None, []
    if is_path(graphs):
        native = _read(os.fsdecode(graphs), reading, call.memory)
        labels = [*native.labels()]
    else:
        listed = _list_all(graphs, reading, not is_census and _have_labels(patterns, reading))
        native, labels = _collect(listed)
    if remarks := native.remarks(os.fsdecode(graphs) if listed is None else "the graphs"):
        notify(remarks)

    if is_census:
        request |= _given(k=whole("k", patterns, bits=32), induced=bool(induced))
        task = native.census(request, call.running)
    else:
        directed = native.is_directed()
        stand_in = _stand_in(labels, directed, reading, listed is None)
        wanted = Wanted(induced, None, None, None)
        subjects = [Subject(stand_in, it, "unused", call.memory, None, wanted) for it in patterns]
        task = native.count([subject.native for subject in subjects], request, call.running)
    width, words = call.wait(task)
    counts = wide_counts(words).reshape(-1, width)
    if per == "graph":
        return counts
    lengths = [size[per == "edge"] for size in native.sizes()]
    if per == "edge" and listed:
        counts, lengths = _as_listed(counts, listed), [edges for _, edges in listed.sizes]
    bounds = itertools.pairwise(itertools.accumulate(lengths, initial=0))
    return [counts[start:end] for start, end in bounds]


def _patterns(patterns: Any) -> list[Any]:
    if (
        is_path(patterns)
        or _inputs.states_direction(patterns)
        or not isinstance(patterns, Iterable)
    ):
        raise TypeError("patterns must be a list of patterns, or a number of vertices")
    if not (patterns := [as_pattern(pattern) for pattern in patterns]):
        raise ValueError("patterns is empty; give at least one")
    if any(isinstance(pattern, MatchPattern) for pattern in patterns):
        raise TypeError("many graphs take no match; count it in each graph alone")
    return list(patterns)


def _have_labels(patterns: list[Any], reading: Reading) -> bool:
    def has_labels(pattern: Any) -> bool:
        if isinstance(pattern, Pattern):
            return pattern.labels is not None
        edges = source_of(pattern, {}).edges
        return edges is None or edges.labels is not None

    return reading.get("labels") is not None or any(map(has_labels, patterns))


def _read(path: str, reading: Reading, memory: str | None) -> _native.Collection:
    for name in reading.keys() - _FILE_OPTIONS:
        raise TypeError(f"{name} does not apply to a file of many graphs; leave it out")
    part = None if reading.get("part") is None else str(reading["part"])
    options = {**reading, "part": part, "weighing": "unused", "memory": memory}
    collection: _native.Collection = _tasks.outcome(_native.read_collection(path, options))
    return collection


def _list_all(graphs: Any, reading: Reading, labeled: bool) -> _Listed:
    if isinstance(graphs, Graph | Mapping) or _inputs.states_direction(graphs):
        raise TypeError("graphs must be a sequence of graphs; put a single one in a list")
    # These two are listed without their attributes, which would take longer than counting does.
    igraph, networkx = (
        () if labeled or reading else getattr(sys.modules.get(module), "Graph", ())
        for module in ("igraph", "networkx")
    )
    listed = _Listed(directed=bool(reading.get("directed")))
    for index, graph in enumerate(graphs):
        try:
            if isinstance(graph, igraph):
                listed.add(graph.vcount(), graph.get_edgelist(), graph.is_directed())
            elif isinstance(graph, networkx):
                place = {node: number for number, node in enumerate(graph)}
                edges = [(place[tail], place[head]) for tail, head in graph.edges()]
                listed.add(len(place), edges, graph.is_directed())
            else:
                _add(listed, source_of(graph, reading), labeled)
        except (OSError, TypeError, ValueError) as error:
            raise type(error)(f"the graph at index {index}: {error}") from None
    return listed


def _add(listed: _Listed, source: Source, labeled: bool) -> None:
    if (edges := source.edges) is None:
        loaded = source.load("unused")
        arcs = loaded.native.arcs_at(range(loaded.info.vertices), True)
        listed.add(loaded.info.vertices, arcs, loaded.info.directed)
        return
    ends = edges.ends.tolist()
    directed = bool(edges.directed if source.directed is None else source.directed)
    if directed and edges.directed is False:
        ends += edges.ends[:, ::-1].tolist()
    if labeled and edges.labels is not None:
        listed.labels[len(listed.sizes)] = edges.labels
    listed.add(len(edges.nodes), ends, directed)


def _collect(listed: _Listed) -> tuple[_native.Collection, list[Any]]:
    """The graphs in Rust's hands, and their labels in the order of Rust's numbers."""
    known: dict[Hashable, int] = {}
    texts = None
    if listed.labels:
        labels = (listed.labels.get(at, [None] * size[0]) for at, size in enumerate(listed.sizes))
        texts = [str(known.setdefault(it, len(known))) for it in itertools.chain(*labels)]
    ends = np.array(listed.ends, np.uint32)
    return _native.Collection(listed.sizes, ends, listed.directed, texts), list(known)


def _stand_in(labels: list[Any], directed: bool, reading: Reading, is_file: bool) -> Source:
    """A graph to make the patterns for, in which node i has label number i."""
    path = [(node, node + 1) for node in range(max(len(labels), 1))]
    source = Source(path, {"directed": directed, "labels": dict(enumerate(labels)) or None})
    if isinstance(attribute := reading.get("labels"), str):
        source.label_attribute = attribute
    if is_file:
        # A file's label "7" may be asked for as 7.
        source.load("unused", True, needs=Needs(("label",))).labels = None
    return source


def _as_listed(counts: NDArray[Any], listed: _Listed) -> NDArray[Any]:
    """From a row for each edge in ascending order to one for each that is listed. A loop's is 0."""
    vertices, edges = np.array(listed.sizes, np.int64).reshape(-1, 2).T
    offsets = np.repeat(np.cumsum(vertices) - vertices, edges).astype(np.uint64)
    ends = np.array(listed.ends, np.uint64).reshape(-1, 2) + offsets[:, None]
    tails, heads = (ends if listed.directed else np.sort(ends)).T
    _, places = np.unique((tails << np.uint64(32) | heads)[tails != heads], return_inverse=True)
    rows = np.zeros((len(ends), counts.shape[1]), counts.dtype)
    rows[tails != heads] = counts[places]
    return rows
