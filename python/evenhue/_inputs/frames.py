"""The tables of pandas, polars and Arrow."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import matrices, sequences
from .edges import Edges, Reading
from .tables import Rows, Table, from_table
from .values import objects


def from_pandas(frame: Any, reading: Reading) -> Edges:
    # Grouping leaves the ends in the index.
    index = frame.index
    if index.nlevels > 1 or (len(frame.columns) == 1 and index.name is not None):
        frame = frame.reset_index(allow_duplicates=True)

    def column(position: int, rows: Rows) -> NDArray[Any]:
        values = frame.iloc[rows, position]
        dtype = values.cat.categories.dtype if values.dtype == "category" else values.dtype
        dtype = getattr(dtype, "numpy_dtype", dtype)
        kind = dtype.kind if isinstance(dtype, np.dtype) else "O"
        if kind == "f":
            return np.asarray(values.to_numpy(dtype, na_value=np.nan))
        if kind in "biu" and not values.hasnans:
            return np.asarray(values.to_numpy(dtype))
        return np.asarray(values.astype(object))

    table = Table("a pandas table", list(frame.columns), len(frame), column, frame.index)
    return _from_frame(table, reading)


def from_series(series: Any, reading: Reading) -> Edges:
    """Weights under an index of their ends, or an edge in each cell."""
    if series.index.nlevels > 1:
        return from_pandas(
            series.to_frame("weight" if series.name is None else series.name), reading
        )
    return sequences.from_iterable(series, reading)


def from_polars(frame: Any, reading: Reading) -> Edges:
    frame = frame.collect() if hasattr(frame, "collect") else frame

    def column(position: int, rows: Rows) -> NDArray[Any]:
        values = frame.to_series(position)[rows]
        is_plain = values.dtype.is_float() or (
            values.dtype.is_integer() and not values.null_count()
        )
        return np.asarray(values) if is_plain else objects(values.to_list())

    return _from_frame(Table("a polars table", frame.columns, len(frame), column), reading)


def from_arrow(frame: Any, reading: Reading) -> Edges:
    def column(position: int, rows: Rows) -> NDArray[Any]:
        values = frame.column(position)
        values = values if isinstance(rows, slice) else values.take(rows)
        kind = str(values.type).removeprefix("u").rstrip("0123456789")
        is_plain = kind in ("float", "double") or (kind == "int" and not values.null_count)
        return np.asarray(values) if is_plain else objects(values.to_pylist())

    return _from_frame(Table("an Arrow table", frame.column_names, len(frame), column), reading)


def _from_frame(table: Table, reading: Reading) -> Edges:
    """A table whose rows have the names of its columns is an adjacency matrix."""
    width = len(table.labels)
    if reading.get("columns") is not None or width - table.length not in (0, 1) or table.length < 2:
        return from_table(table, reading)
    first = width - table.length
    names = table.whole_column(0).tolist() if first else table.row_names
    # A table that went through CSV has text for headings, whatever its rows are called.
    place = {
        str(label): position for position, label in enumerate(table.labels) if position >= first
    }
    nodes: Sequence[Hashable] = table.labels if names is None else list(names)
    if len(place) != table.length or set(map(str, nodes)) != place.keys():
        return from_table(table, reading)
    columns = [table.whole_column(place[str(node)]) for node in nodes]
    if any(column.dtype.kind not in "biuf" for column in columns):
        return from_table(table, reading)
    entries = np.column_stack(columns)
    is_named = names is not None and not first and list(nodes) != list(range(width))
    if is_named or (first and table.length > 2) or matrices.is_adjacency(entries):
        return matrices.from_dense(entries, reading, nodes)
    return from_table(table, reading)
