"""Sequences of edges. Vertices are numbered as they first appear, as in a file."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import arrays
from .attributes import in_payloads
from .edges import Edges, Reading, if_any, pairs, refuse_options
from .libraries import attribute
from .tables import roles_of
from .values import check_exact, is_missing, numbers_and_their_texts, objects, plain

_EXPECTED = "expected (u, v), (u, v, weight) or (u, v, attributes)"


def from_iterable(source: Iterable[Any], reading: Reading) -> Edges:
    if isinstance(source, Mapping) and not _is_view(source):
        raise TypeError(
            "a dictionary is no sequence of edges; networkx.Graph(it) makes a graph of neighbors, "
            "and pandas.DataFrame(it) a table of columns"
        )
    if _is_view(source):
        return _from_view(source, reading)
    rows: list[Any] = [row if type(row) is tuple else plain(row) for row in source]
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        columns = [objects(plain(row.get(key)) for row in rows) for key in keys]
        return arrays.from_columns(columns or [objects(rows)], keys, reading)
    if not _is_table(rows):
        return _from_tuples(rows, reading)

    width = len(rows[0])
    if hasattr(rows[0], "_fields"):
        return arrays.from_columns(_columns(rows), rows[0]._fields, reading)
    if width > 3 or (width == len(rows) == 3 and isinstance(rows[0], list)):
        rows = [[plain(cell) for cell in row] for row in rows]
        are_whole = all(isinstance(cell, int | np.integer) for row in rows for cell in row)
        are_small = all(
            isinstance(cell, int | float | np.number) and not abs(float(cell)) >= 2**53
            for row in rows
            for cell in row
        )
        array = (
            np.array(rows, int if are_whole else float)
            if are_small
            else np.column_stack(_columns(rows))
        )
        return arrays.from_array(array, reading)
    if any(reading.get(name) is not None for name in ("columns", "missing", "two_mode")):
        return arrays.from_columns(_columns(rows), range(width), reading)
    return _from_short_rows(rows, reading)


def _is_view(source: object) -> bool:
    return type(source).__module__.startswith("networkx") and "Edge" in type(source).__name__


def _from_view(view: Any, reading: Reading) -> Edges:
    """A view of networkx's edges. The third item of a multigraph's edge is a key, and no weight."""
    if hasattr(view, "data"):
        rows = list(view.data())
    else:
        has_keys = getattr(view, "keys", False) is True
        rows = [(*row[:2], *row[2 + has_keys :]) for row in view]
    edges = _from_tuples(rows, reading)
    edges.directed = True if type(view).__name__.startswith(("Out", "In")) else None
    return edges


def _is_table(rows: Sequence[Any]) -> bool:
    """Whether the rows are equally long, and none ends in attributes."""
    if not rows or not all(isinstance(row, tuple | list) for row in rows):
        return False
    width = len(rows[0])
    return width > 1 and all(len(row) == width and not isinstance(row[-1], dict) for row in rows)


def _columns(rows: Sequence[Sequence[Any]]) -> list[Any]:
    return [objects(map(plain, column)) for column in zip(*rows, strict=True)]


def _from_short_rows(rows: Sequence[Sequence[Any]], reading: Reading) -> Edges:
    """Two ends and perhaps a weight, unless a file of the rows would clearly be read otherwise."""
    width, notes = len(rows[0]), []
    if width == 3 and reading.get("weight") is None:
        try:
            if roles_of(arrays.table_of(_columns(rows), range(3)), reading)["ends"] != [0, 1]:
                return arrays.from_columns(_columns(rows), range(3), reading)
        except ValueError as doubt:
            notes.append(f"the first two items are read as the ends, though {doubt}")
    edges = _from_tuples(rows, reading)
    if numbers_and_their_texts(edges.nodes):
        kinds = [{isinstance(row[side], str) for row in rows} for side in (0, 1)]
        if kinds in ([{True}, {False}], [{False}, {True}]):
            return arrays.from_columns(_columns(rows), range(width), reading)
    edges.notes += notes
    return edges


def _from_tuples(rows: Iterable[Any], reading: Reading) -> Edges:
    refuse_options(reading, "a sequence of edges with attributes", "weight")
    position: dict[Hashable, int] = {}
    ends: list[int] = []
    thirds = []
    for index, edge in enumerate(rows):
        try:
            if isinstance(edge, str | bytes | Mapping):
                raise TypeError
            tail, head, *rest = edge
            # A multigraph's key may stand before the attributes.
            if len(rest) > 1 + isinstance(rest[-1] if rest else None, Mapping):
                raise TypeError
        except (TypeError, ValueError):
            raise ValueError(f"the edge at index {index} is {edge!r}; {_EXPECTED}") from None
        for end in tail, head:
            if type(end) not in (int, str):
                end = _checked(plain(end), index)
            ends.append(position.setdefault(end, len(position)))
        thirds.append(plain(rest[-1]) if rest else None)
    weights = attribute(thirds, "weight", reading.get("weight"), "edge")
    if weights is None:
        weights = if_any([None if isinstance(third, Mapping) else third for third in thirds])
    return Edges(list(position), pairs(ends), weights=weights, of_edges=in_payloads(thirds))


def _checked(end: Any, index: int) -> Any:
    if is_missing(end):
        raise ValueError(f"the edge at index {index} has the end {end}; leave it out")
    if not isinstance(end, Hashable):
        raise TypeError(f"the edge at index {index} has the unhashable end {end!r}")
    check_exact(end)
    return end
