"""Tables with a row for each edge. The readers of files say what each column holds."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .edges import Edges, Reading, in_two_modes, refuse_options
from .values import are_missing, is_missing, numbered, numbers_and_their_texts

# A file is judged by as many.
_FIRST_ROWS = 1000
_SPREAD_ROWS = 2000
_MOST_JUDGED_CELLS = 2**18

Rows = slice | NDArray[np.intp]


@dataclass
class Table:
    kind: str
    """What messages call it."""
    labels: Sequence[Hashable]
    length: int
    column: Callable[[int, Rows], NDArray[Any]]
    """Some rows of the column at a position, as numbers or as objects."""
    row_names: Sequence[Any] | None = None

    def whole_column(self, position: int) -> NDArray[Any]:
        return self.column(position, slice(None))

    def position(self, label: Hashable) -> int:
        """A number that is no label counts from 1, as in a file."""
        labels = list(self.labels)
        if labels.count(label) == 1:
            return labels.index(label)
        if isinstance(label, int) and label not in labels and 1 <= label <= len(labels):
            return label - 1
        raise ValueError(f"expected one column {label!r}, and the table has {labels}")


def roles_of(table: Table, reading: Reading) -> dict[str, Any]:
    """The fields of Rust's `Roles`."""
    width = len(table.labels)
    if width < 2:
        raise ValueError(f"the table has the columns {list(table.labels)}, and an edge needs two")
    rows = _judged_rows(table.length, max(_MOST_JUDGED_CELLS // width, 2))
    cells = [[_text(it) for it in table.column(column, rows).tolist()] for column in range(width)]
    columns, weight = reading.get("columns"), reading.get("weight")
    options = {
        "weighing": "unused",
        "columns": None if columns is None else [str(table.position(it) + 1) for it in columns],
        "weight": None if weight is None else str(table.position(weight) + 1),
        **{
            name: None if (it := reading.get(name)) is None else bool(it)
            for name in ("directed", "two_mode")
        },
    }
    labels = list(table.labels)
    spellings = [
        repr(it if labels.count(it) == 1 else index + 1) for index, it in enumerate(labels)
    ]
    try:
        return _native.column_roles(
            [_text(it) for it in labels], spellings, list(zip(*cells, strict=True)), options
        )
    except ValueError as error:
        if len(rows) < table.length:
            error.add_note(f"This is judged by {len(rows)} of the {table.length} rows.")
        raise


def from_table(table: Table, reading: Reading) -> Edges:
    refuse_options(reading, table.kind, "weight", "columns", "missing", "two_mode")
    roles = roles_of(table, reading)
    notes = roles["guesses"]
    firsts, seconds = (table.whole_column(position) for position in roles["ends"])
    kept = _complete_rows(table, are_missing(firsts) | are_missing(seconds), reading, notes)
    firsts, seconds = firsts[kept], seconds[kept]

    if roles["is_two_mode"]:
        nodes, ends = _in_two_modes(firsts, seconds, reading, notes)
    else:
        nodes, ends = _in_one_mode(firsts, seconds, notes)
    if roles["is_reversed"]:
        ends = ends[:, ::-1]
    edges = Edges(nodes, np.ascontiguousarray(ends), notes=notes, are_ends_guessed=True)
    edges.weight_error = roles["weight_error"]
    if roles["weight"] not in (None, roles["direction"]):
        edges.weights = table.whole_column(roles["weight"])[kept].copy()
    repeated = np.empty(0, np.intp)
    if roles["direction"] is not None:
        repeated = _direct(edges, table.whole_column(roles["direction"])[kept], reading)

    def column(position: int) -> NDArray[Any]:
        values = table.whole_column(position)[kept]
        return np.concatenate([values, values[repeated]])

    others = [it for it in range(len(table.labels)) if it not in roles["ends"]]
    edges.of_edges = {table.labels[it]: partial(column, it) for it in others}
    used = [*roles["ends"], roles["weight"], roles["direction"]]
    edges.unused_columns = [it for position, it in enumerate(table.labels) if position not in used]
    return edges


def _judged_rows(length: int, most: int) -> NDArray[np.intp]:
    first, spread = min(_FIRST_ROWS, most), min(_SPREAD_ROWS, most)
    if length <= first + spread:
        return np.arange(length)
    return np.concatenate(
        [np.arange(first), np.linspace(first, length - 1, spread).astype(np.intp)]
    )


def _text(value: Any) -> str:
    return "" if is_missing(value) else str(value)[:200].encode(errors="replace").decode()


def _complete_rows(
    table: Table, lacks_end: NDArray[np.bool_], reading: Reading, notes: list[str]
) -> Rows:
    if not lacks_end.any():
        return slice(None)
    if reading.get("missing") != "skip":
        row = int(np.argmax(lacks_end))
        name = row if table.row_names is None else next(iter(table.row_names[row : row + 1]))
        raise ValueError(
            f'row {name!r} lacks an end of its edge; missing="skip" leaves such rows out'
        )
    notes.append(f"rows that lack an end, and are left out: {lacks_end.sum()}")
    return np.flatnonzero(~lacks_end)


def _in_one_mode(
    firsts: NDArray[Any], seconds: NDArray[Any], notes: list[str]
) -> tuple[list[Hashable], NDArray[np.uint32]]:
    nodes, ends = numbered(firsts, seconds)
    if not (numbers := numbers_and_their_texts(nodes)):
        return nodes, ends
    text, number = next(iter(numbers.items()))
    notes.append(f"a number and its text, such as {number!r} and {text!r}, are one vertex")
    joined = (numbers.get(node, node) if isinstance(node, str) else node for node in nodes)
    nodes, positions = numbered(np.fromiter(joined, object))
    return nodes, positions[:, 0][ends]


def _in_two_modes(
    firsts: NDArray[Any], seconds: NDArray[Any], reading: Reading, notes: list[str]
) -> tuple[list[Hashable], NDArray[np.uint32]]:
    (tails, tail_numbers), (heads, head_numbers) = numbered(firsts), numbered(seconds)
    if not reading.get("two_mode"):
        if set(tails).isdisjoint(heads):
            return numbered(firsts, seconds)
        notes.append(
            "by their headings, the ends are two kinds of vertices, so the nodes are (0, first) "
            "and (1, second); two_mode=False joins them"
        )
    return in_two_modes(tails, heads), np.hstack(
        [tail_numbers, head_numbers + np.uint32(len(tails))]
    )


def _direct(edges: Edges, types: NDArray[Any], reading: Reading) -> NDArray[np.intp]:
    """Applies Gephi's column of Directed and Undirected, and gives the rows that it repeats."""
    words = np.array([_text(it).strip().lower() for it in types.tolist()], str)
    is_mutual = np.isin(words, ["undirected", "mutual"])
    if not (is_mutual | np.isin(words, ["directed", ""])).all():
        raise ValueError("the type of an edge is Directed or Undirected")
    edges.directed = bool((words == "directed").any())
    if edges.directed and reading.get("directed") is not False and is_mutual.any():
        edges.notes.append("each undirected edge becomes two opposite arcs")
        is_mutual &= edges.ends[:, 0] != edges.ends[:, 1]
        edges.ends = np.ascontiguousarray(np.vstack([edges.ends, edges.ends[is_mutual, ::-1]]))
        if isinstance(edges.weights, np.ndarray):
            edges.weights = np.concatenate([edges.weights, edges.weights[is_mutual]])
        return np.flatnonzero(is_mutual)
    return np.empty(0, np.intp)
