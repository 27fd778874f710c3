"""The five questions. Each checks its arguments, starts the work in Rust, and wraps the answer."""

import os
from typing import Any, Literal, TypeAlias, Unpack, cast

from . import _native, _tasks
from ._answers import Answer, total_of
from ._arguments import real_or_none, text_or_none, whole, whole_or_none, word
from ._census import Census, census_of
from ._graph import Graph, source_of
from ._inputs.edges import Reading
from ._matches import Found, Listing, Matches, fields_of
from ._messages import notify
from ._progress import ProgressOption
from ._rows import as_pattern
from ._subject import Subject, Wanted

Guarantee: TypeAlias = Literal["auto", "exact", "proven", "universal", "sampled"]
Method: TypeAlias = Literal[
    "auto", "search", "formula", "color-coding", "walk-bounds", "tree-sampling"
]


class Options(Reading, total=False):
    """What every question takes: how to read the graph, and how to run."""

    seed: int
    threads: int | None
    memory: int | str | None
    progress: ProgressOption


class _Call:
    """The options of one call, sorted into those for reading and those for running."""

    def __init__(
        self,
        graph: Any,
        options: Options,
        checkpoint: str | os.PathLike[str] | None = None,
        force: bool = False,
    ) -> None:
        self.memory = text_or_none(options.pop("memory", None))
        self.progress = options.pop("progress", None)
        self.running = {
            "seed": whole("seed", options.pop("seed", 0)),
            "threads": whole_or_none("threads", options.pop("threads", None), least=1, bits=16),
            "memory": self.memory,
            "checkpoint": None if checkpoint is None else os.fsdecode(checkpoint),
            "force": bool(force),
        }
        # A Graph keeps all its attributes, so each question may name its own kinds.
        edge_labels = options.pop("edge_labels", None) if isinstance(graph, Graph) else None
        self.source = source_of(graph, cast(Reading, options))
        self.edge_labels = text_or_none(edge_labels) or self.source.edge_labels

    def subject(self, pattern: Any, weighing: str, wanted: Wanted) -> Subject:
        return Subject(
            self.source, as_pattern(pattern), weighing, self.memory, self.edge_labels, wanted
        )

    def outcome(self, task: _native.Task) -> Any:
        """The fields of the answer, with those of its report among them."""
        fields = self.wait(task)
        if isinstance(fields, list):
            return [row.pop("report") | row for row in fields]
        return fields.pop("report", {}) | fields

    def wait(self, task: _native.Task) -> Any:
        return _tasks.outcome(task, self.progress, saves=self.running["checkpoint"] is not None)

    @staticmethod
    def running_options(options: Options) -> Options:
        """Takes those for running out of `options`."""
        names = options.keys() - Reading.__annotations__.keys()
        return cast(Options, {name: cast(dict[str, Any], options).pop(name) for name in names})

    @staticmethod
    def is_labeled(labeled: bool | None, options: Options) -> bool:
        """Whether labels tell patterns apart. They do if they are given, unless that is denied."""
        return options.get("labels") is not None if labeled is None else bool(labeled)


def _weighing(lightest: bool, heaviest: bool, otherwise: str) -> str:
    if lightest and heaviest:
        raise ValueError("lightest and heaviest are opposites; choose one")
    return "lightest" if lightest else "heaviest" if heaviest else otherwise


def _given(**options: object) -> dict[str, str]:
    """Options as text, which Rust's table of them reads and checks."""
    return {
        name: str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in options.items()
        if value is not None
    }


def _accuracy(guarantee: str, epsilon: float | None, confidence: float | None) -> dict[str, object]:
    return {
        "guarantee": word("guarantee", guarantee),
        "epsilon": real_or_none("epsilon", epsilon),
        "confidence": real_or_none("confidence", confidence),
    }


def count(
    graph: Any,
    pattern: Any,
    *,
    guarantee: Guarantee = "auto",
    epsilon: float | None = None,
    confidence: float | None = None,
    method: Method = "auto",
    induced: bool = False,
    through: Any = None,
    sources: Any = None,
    targets: Any = None,
    lightest: bool = False,
    heaviest: bool = False,
    per_vertex: bool = False,
    per_edge: bool = False,
    colorings: int | None = None,
    colors: int | None = None,
    asymptotic: bool = False,
    low_memory: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    force: bool = False,
    **options: Unpack[Options],
) -> Answer:
    """Counts the copies of a pattern, with an interval that holds in the sense of its guarantee.

    `graph` is anything that `Graph` takes, with the options that are described there. `pattern` is
    `path(k)`, `cycle(k)`, `match(text)` or a small graph of any of those kinds. Where it stands for
    several patterns, the answer is their total, and has a row for each.

    - `guarantee` is how the answer must be known; by default, the strongest that is quick.
    - `epsilon` is the widest interval, as (high - low) / (high + low), and `confidence` the chance
      that it holds.
    - `induced` keeps the copies whose vertices have no other edge among them, and `through` those
      that contain a node, or the edge between a pair of nodes.
    - `sources` and `targets` keep the paths that start and end at one of those nodes.
    - `lightest` and `heaviest` keep the copies of least or greatest total weight.
    - `per_vertex` and `per_edge` also count the copies at each.
    - `method`, `colorings`, `colors`, `asymptotic` and `low_memory` are the command's options.
    - `checkpoint` is a file to save progress in and to resume from. Without one, work of more than
      a day starts only with `force`.

    Every question also takes `seed`, `threads`, `memory` (bytes, or a size such as `"8G"`) and
    `progress` (True, False, or a function that is given each `Progress`).

    >>> club = nx.karate_club_graph()
    >>> evenhue.count(club, evenhue.cycle(5))
    cycles of 5 vertices: 374
    guarantee  exact
    graph      undirected, 34 vertices, 78 edges
    >>> answer = evenhue.count(club, evenhue.path(5), guarantee="proven")
    >>> answer.low <= 11032 <= answer.high, answer.guarantee
    (True, 'proven')
    >>> evenhue.count(club, nx.complete_graph(3), per_vertex=True).per_vertex[0].estimate
    18
    """
    request = _given(
        **_accuracy(guarantee, epsilon, confidence),
        method=word("method", method),
        colorings=whole_or_none("colorings", colorings, least=1),
        colors=whole_or_none("colors", colors, bits=32),
        per_vertex=bool(per_vertex),
        per_edge=bool(per_edge),
        asymptotic=bool(asymptotic),
        low_memory=bool(low_memory),
    )
    call = _Call(graph, options, checkpoint, force)
    wanted = Wanted(induced, through, sources, targets)
    subject = call.subject(pattern, _weighing(lightest, heaviest, "unused"), wanted)
    rows = call.outcome(subject.native.count(request, call.running))
    return total_of(rows, subject.title, subject.graph, max if heaviest else min)


def find(
    graph: Any,
    pattern: Any,
    *,
    top: int = 1,
    induced: bool = False,
    through: Any = None,
    lightest: bool = False,
    heaviest: bool = False,
    most_probable: bool = False,
    diverse: float | None = None,
    sources: Any = None,
    targets: Any = None,
    guarantee: Literal["auto", "exact", "proven", "universal"] = "auto",
    force: bool = False,
    **options: Unpack[Options],
) -> Found:
    """Finds `top` copies of a pattern, or shows that there are no more.

    With `lightest` or `heaviest` they are the best, in order. With `most_probable` the weights are
    probabilities, and a copy's is their product. With `diverse`, each copy is a best one among all
    that share at most that fraction of their vertices with each copy before it. The other options
    are those of `count`.

    >>> roads = [("a", "b", 2), ("b", "c", 1), ("c", "d", 4), ("a", "c", 7)]
    >>> evenhue.find(roads, evenhue.path(3), lightest=True, sources="a", top=2)
    lightest paths of 3 vertices: 2 found (exact)
    ('a', 'b', 'c')  weight 3
    ('a', 'c', 'b')  weight 8
    >>> evenhue.find(roads, evenhue.cycle(4)).found
    False
    """
    if most_probable and (lightest or heaviest):
        raise ValueError("most_probable is an order of its own; drop lightest and heaviest")
    call = _Call(graph, options, force=force)
    wanted = Wanted(induced, through, sources, targets, most_probable)
    weighing = _weighing(lightest, heaviest or most_probable, "if-any")
    subject = call.subject(pattern, weighing, wanted)
    request = _given(
        top=whole("top", top, least=1),
        diverse=real_or_none("diverse", diverse),
        guarantee=word("guarantee", guarantee),
    )
    fields = call.outcome(subject.native.find(request, call.running))
    return Found(**fields_of(fields.pop("copies"), subject), **fields)


def sample(
    graph: Any,
    pattern: Any,
    copies: int,
    *,
    induced: bool = False,
    through: Any = None,
    sources: Any = None,
    targets: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Matches:
    """Draws copies of a pattern uniformly, with replacement; none if there is no copy.

    The same `seed` draws the same copies. The other options are those of `count`.

    >>> drawn = evenhue.sample(nx.karate_club_graph(), evenhue.cycle(6), copies=10, through=0)
    >>> len(drawn), all(0 in match.vertices for match in drawn)
    (10, True)
    """
    copies = whole("copies", copies)
    call = _Call(graph, options, checkpoint)
    subject = call.subject(pattern, "if-any", Wanted(induced, through, sources, targets))
    return Matches(**fields_of(call.outcome(subject.native.sample(copies, call.running)), subject))


def list_copies(
    graph: Any,
    pattern: Any,
    *,
    limit: int | None = None,
    induced: bool = False,
    through: Any = None,
    sources: Any = None,
    targets: Any = None,
    **options: Unpack[Options],
) -> Listing:
    """Iterates over each copy of a pattern once, up to `limit`. `evenhue.list` is its short name.

    Copies are found as they are asked for, so a list may be far larger than memory. It draws a bar
    only with `progress=True`. The other options are those of `count`.

    >>> triangles = evenhue.list(nx.complete_graph("abcd"), evenhue.cycle(3))
    >>> sorted("".join(sorted(match.vertices)) for match in triangles)
    ['abc', 'abd', 'acd', 'bcd']
    """
    limit = whole_or_none("limit", limit)
    call = _Call(graph, options)
    subject = call.subject(pattern, "if-any", Wanted(induced, through, sources, targets))
    task = subject.native.list_copies(limit, call.running)
    return Listing(subject, _tasks.values(task, call.progress or False))


def census(
    graph: Any,
    k: int,
    *,
    trees: bool = False,
    induced: bool = False,
    per_vertex: bool = False,
    per_edge: bool = False,
    labeled: bool | None = None,
    guarantee: Guarantee = "auto",
    epsilon: float | None = None,
    confidence: float | None = None,
    samples: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    force: bool = False,
    **options: Unpack[Options],
) -> Census:
    """Counts every connected pattern of k vertices, or with `trees` every tree.

    `per_vertex` and `per_edge` also count the orbits of each. With `labels`, or `labeled=True` for
    those that the graph has, patterns have labels. `samples` asks for a sampled census that stops
    after so many draws. The other options are those of `count`.

    >>> counts = evenhue.census(nx.karate_club_graph(), 3, induced=True, per_vertex=True)
    >>> [row.estimate for row in counts], counts["triangle"].estimate
    ([393, 45], 45)
    >>> counts.orbits[0]
    (16, 17, 102, 18)
    """
    k, labeled = whole("k", k, bits=32), _Call.is_labeled(labeled, options)
    request = _given(
        **_accuracy(guarantee, epsilon, confidence),
        k=k,
        trees=bool(trees),
        induced=bool(induced),
        per_vertex=bool(per_vertex),
        per_edge=bool(per_edge),
        labeled=labeled,
        samples=whole_or_none("samples", samples, least=1),
    )
    call = _Call(graph, options, checkpoint, force)
    loaded = call.source.load("unused", labeled, call.memory)
    fields = call.outcome(_native.census(loaded.native, request, call.running))
    title = f"{'induced ' * bool(induced)}{'trees' if trees else 'patterns'} of {k} vertices"
    counts = census_of(fields, k, title, call.source, loaded)
    if wide := sum(not row.narrow for row in counts):
        way_out = "more samples narrow them" if counts.samples else "an exact census has none"
        notify(
            f"{wide} of {len(counts)} intervals hold, but are wider than epsilon "
            f"{counts.epsilon}; {way_out}"
        )
    return counts
