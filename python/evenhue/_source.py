"""A caller's graph, loaded for each use that its weights and labels are put to."""

import contextlib
import functools
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeGuard

from . import _inputs, _native, _tasks
from ._arguments import refuse_unknown, text_or_none, whole_or_none, word_or_none
from ._inputs import attributes
from ._inputs.edges import Edges, Reading
from ._inputs.weights import as_array
from ._messages import notify
from ._text import counted


@dataclass(frozen=True, repr=False)
class GraphInfo:
    """What was read, once loops were dropped and parallel edges merged."""

    format: str | None
    """The file's format, if there was a file."""
    directed: bool
    vertices: int
    edges: int
    loops: int
    repeats: int
    notes: tuple[str, ...]
    """What was assumed or left unused."""

    def __repr__(self) -> str:
        direction = "directed" if self.directed else "undirected"
        vertices = counted(self.vertices, "vertex", "vertices")
        line = f"{direction}, {vertices}, {counted(self.edges, 'edge', 'edges')}"
        if self.loops or self.repeats:
            line += f"; {counted(self.loops, 'loop', 'loops')} dropped"
            line += f", {counted(self.repeats, 'repeat', 'repeats')} merged"
        return "\n  note: ".join([line, *self.notes])


class Needs(NamedTuple):
    """The attributes that a pattern names, and whether it has arcs."""

    of_vertices: tuple[str, ...] = ()
    of_edges: tuple[str, ...] = ()
    has_arcs: bool = False


_NO_NEEDS = Needs()


class Labels:
    """Gives each label, of any hashable type, a text of its own, which is what Rust compares."""

    def __init__(self) -> None:
        self._texts: dict[Hashable, str] = {None: "", "": '""'}

    def texts(self, labels: Iterable[Hashable]) -> list[str]:
        known = self._texts
        for label in (labels := list(labels)):
            if label not in known:
                known[label] = label if isinstance(label, str) else f"{label!r} (#{len(known)})"
        return [known[label] for label in labels]


class Loaded:
    """A graph in Rust's hands, and the way between its numbers and the caller's nodes."""

    def __init__(
        self,
        native: _native.Graph,
        edges: Edges | None,
        labels: Labels | None,
        needs: Needs = _NO_NEEDS,
    ) -> None:
        self.native = native
        self.labels = labels
        self._own_nodes = None if edges is None else edges.nodes
        info = native.info()
        self.has_guessed = info.pop("has_guessed") or bool(edges and edges.notes)
        info["notes"] = (*(_notes(edges, needs) if edges else ()), *info["notes"])
        self.info = GraphInfo(**info)
        self._places = native.places()

    @functools.cached_property
    def nodes(self) -> Sequence[Hashable]:
        return self.native.names() if self._own_nodes is None else self._own_nodes

    @functools.cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {node: number for number, node in enumerate(self.nodes)}

    def number(self, node: Any) -> int | None:
        """The number of a node, if it is one. A file's vertex "7" may be asked for as 7."""
        with contextlib.suppress(TypeError):
            return self._numbers.get(str(node) if self._own_nodes is None else node)
        return None

    def numbers(self, name: str, nodes: Any, *, may_lack: bool = False) -> list[int]:
        """The numbers of the argument `name`, which is one node or several.

        If the graph `may_lack` some, those are reported and passed over while any other is left.
        """
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            nodes = [nodes]
        elif (number := self.number(nodes)) is not None:
            return [number]
        found = [(node, self.number(node)) for node in nodes]
        numbers = [number for _, number in found if number is not None]
        lacking = ", ".join(dict.fromkeys(repr(node) for node, number in found if number is None))
        if lacking and not (may_lack and numbers):
            raise ValueError(f"the graph has no vertex {lacking}; give {name} its own nodes")
        if lacking:
            notify(f"the graph lacks these of the {name}, which leaves {len(numbers)}: {lacking}")
        if not numbers:
            raise ValueError(f"{name} is empty; name a vertex, or leave it out")
        return numbers

    def label_texts(self, labels: Iterable[Any]) -> list[str]:
        """A pattern's labels. A set or a list of them stands for any one."""
        choices = (it if isinstance(it, set | list) else [it] for it in labels)
        texts = self.labels.texts if self.labels else functools.partial(map, str)
        return ["|".join(texts(choice)) for choice in choices]

    def weight(self, scaled: int) -> int | float:
        """A sum of weights: exact if they are whole, and else the nearest float."""
        unit: int = 10 ** abs(self._places)
        return scaled * unit if self._places <= 0 else scaled / unit


class Source:
    """A file's path or an object's edges, with the options for reading them."""

    def __init__(self, source: Any, reading: Reading) -> None:
        refuse_unknown(reading, Reading.__annotations__)
        columns, labels = reading.get("columns"), reading.get("labels")
        if columns is not None and (
            isinstance(columns, str) or len(columns) != 2 or columns[0] == columns[1]
        ):
            raise ValueError(f"columns must be two different columns, not {columns!r}")
        self.label_attribute = labels if isinstance(labels, str) else None
        self.edge_labels = text_or_none(reading.get("edge_labels"))
        self.directed = reading.get("directed")
        self._options = _common_options(reading)
        self._loaded: dict[tuple[str, bool, Needs], Loaded] = {}
        self._reported: set[GraphInfo] = set()
        self.has_table = is_path(source) and labels is not None
        self.edges: Edges | None = None
        if is_path(source):
            if labels is not None and not is_path(labels):
                raise TypeError("the labels of a file's graph are a file too; give its path")
            self._paths = os.fsdecode(source), None if labels is None else os.fsdecode(labels)
            self._options |= _file_options(reading)
            return
        self.edges = _inputs.edges_of(source, reading)
        if isinstance(labels, Mapping):
            self.edges.labels = [labels.get(node) for node in self.edges.nodes]
        elif labels is not None and self.edges.labels is None and self.edges.nodes:
            raise TypeError("give this graph's labels as a dictionary from its nodes")

    def load(
        self,
        weighing: str,
        labeled: bool = False,
        memory: str | None = None,
        needs: Needs = _NO_NEEDS,
    ) -> Loaded:
        """`weighing` is `unused`, `if-any`, `lightest` or `heaviest`."""
        if self.has_table and not labeled and not needs.of_vertices:
            # A vertex may have several labels, unless they are asked for one each.
            needs = needs._replace(of_vertices=("label",))
        key = weighing, labeled and self.edges is not None, needs
        if key not in self._loaded:
            options = {
                **self._options,
                "weighing": weighing,
                "memory": memory,
                "vertex_attributes": needs.of_vertices,
                "edge_attributes": needs.of_edges,
            }
            if needs.has_arcs and self.directed is None:
                options["directed"] = True
            if self.edges is None:
                loaded = Loaded(_finish(_native.read_file(*self._paths, options)), None, None)
            else:
                loaded = _load_edges(self.edges, labeled, needs, options)
            self._report(loaded)
            self._loaded[key] = loaded
        return self._loaded[key]

    def copy_attributes(self) -> None:
        """Makes later changes to the object unseen."""
        if edges := self.edges:
            edges.of_vertices = attributes.copied(edges.of_vertices)
            edges.of_edges = attributes.copied(edges.of_edges)

    def ignored_in_a_pattern(self, kinds: str | None) -> list[Hashable]:
        """What the source says beyond edges, labels and `kinds`, none of which is matched."""
        if self.edges is None:
            return []
        label, weights = self.label_attribute or "label", self.edges.weights
        own_nodes = {"name"} if not isinstance(self.edges.nodes, range) else set()
        names = [it for it in self.edges.of_edges if it not in (kinds, "weight")]
        names += [it for it in self.edges.of_vertices if it not in own_nodes]
        if weights is not None and any(
            it is not None and str(it) not in ("1", "1.0", "True") for it in weights
        ):
            names.append("weight")
        # Libraries keep their own records under names that start with an underscore.
        return [
            it
            for it in dict.fromkeys(names)
            if not str(it).startswith("_") and (it != label or self.edges.labels is None)
        ]

    def _report(self, loaded: Loaded) -> None:
        info = loaded.info
        if (info.loops or info.repeats or loaded.has_guessed) and info not in self._reported:
            self._reported.add(info)
            notify(f"{'the graph' if self.edges else self._paths[0]}: {info}")

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_loaded": {}}


def is_path(source: object) -> TypeGuard[str | bytes | os.PathLike[str]]:
    return isinstance(source, str | bytes | os.PathLike)


def _finish(task: _native.Task) -> _native.Graph:
    graph: _native.Graph = _tasks.outcome(task)
    return graph


def _notes(edges: Edges, needs: Needs) -> list[str]:
    used = {name.lower() for name in needs.of_edges}
    columns = [it for it in edges.unused_columns if str(it).lower() not in used]
    unused, more = ", ".join(map(repr, columns[:12])), ", ..." * (len(columns) > 12)
    return [*edges.notes, *([f"columns that are not used: {unused}{more}"] if unused else [])]


def _load_edges(edges: Edges, labeled: bool, needs: Needs, options: dict[str, object]) -> Loaded:
    weights = None
    if edges.weight_error and options["weighing"] in ("lightest", "heaviest"):
        raise ValueError(edges.weight_error)
    if edges.weights is not None and options["weighing"] != "unused":
        try:
            weights = as_array(edges.weights)
        except ValueError:
            if options["weighing"] != "if-any":
                raise
    labels = Labels()
    of_vertices, of_edges, texts = dict(edges.of_vertices), dict(edges.of_edges), None
    if edges.labels is not None and labeled:
        of_vertices = {}
        if needs.of_vertices and any(isinstance(it, set | list) for it in edges.labels):
            several = (it if isinstance(it, set | list) else [it] for it in edges.labels)
            of_vertices["label"] = [labels.texts(it) for it in several]
        else:
            texts = labels.texts(edges.labels)
    elif edges.labels is not None:
        of_vertices["label"] = edges.labels
    for own in sorted({"name", "id"} - {str(name).lower() for name in of_vertices}):
        of_vertices[own] = map(str, edges.nodes)
    if edges.weights is not None and not any(str(name).lower() == "weight" for name in of_edges):
        of_edges["weight"] = edges.weights
    kept = [
        attributes.as_texts(of_vertices, needs.of_vertices),
        attributes.as_texts(of_edges, needs.of_edges),
    ]
    # An input that states no direction has arcs if it is said to be directed, as a file does.
    directed = edges.directed if edges.directed is not None else bool(options["directed"])
    options = {**options, "are_ends_guessed": edges.are_ends_guessed}
    task = _native.load_edges(len(edges.nodes), edges.ends, directed, weights, texts, kept, options)
    return Loaded(_finish(task), edges, labels, needs)


def _flag(value: object) -> bool | None:
    return None if value is None else bool(value)


def _common_options(reading: Reading) -> dict[str, object]:
    return {
        "directed": _flag(reading.get("directed")),
        "missing": word_or_none("missing", reading.get("missing")),
        "repeats": word_or_none("repeats", reading.get("repeats")),
        "round_weights": whole_or_none("round_weights", reading.get("round_weights"), bits=8),
    }


def _file_options(reading: Reading) -> dict[str, object]:
    columns = reading.get("columns")
    return {
        "columns": None if columns is None else [str(column) for column in columns],
        "comments": _flag(reading.get("comments")),
        "decimal_mark": word_or_none("decimal_mark", reading.get("decimal_mark")),
        "encoding": word_or_none("encoding", reading.get("encoding")),
        "header": _flag(reading.get("header")),
        "input_format": word_or_none("input_format", reading.get("input_format")),
        "part": text_or_none(reading.get("part")),
        "two_mode": _flag(reading.get("two_mode")),
        "weight": text_or_none(reading.get("weight")),
    }
