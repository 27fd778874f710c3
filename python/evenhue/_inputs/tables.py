"""pandas tables with a row for each edge. Vertices are numbered as they first appear."""

import sys
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .edges import Edges, Reading, in_two_modes, refuse_options

_END_HEADINGS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v")]
_NUMERIC = ["integer", "floating", "mixed-integer-float", "decimal"]


def from_pandas(table: Any, reading: Reading) -> Edges:
    refuse_options(reading, "a pandas table", "weight", "columns", "missing", "two_mode")
    notes: list[str] = []
    first, second = _end_columns(table, reading, notes)
    weight = _weight_column(table, reading, (first, second))
    table = _without_missing_ends(table, reading, (first, second), notes)
    tails, heads = table.iloc[:, first], table.iloc[:, second]
    if reading.get("two_mode"):
        (tail_numbers, firsts), (head_numbers, seconds) = tails.factorize(), heads.factorize()
        nodes = in_two_modes(firsts.tolist(), seconds.tolist())
        ends = np.column_stack([tail_numbers, head_numbers + len(firsts)])
    else:
        if tails.dtype != heads.dtype:
            # A common type of numbers could round large ones.
            tails, heads = tails.astype(object), heads.astype(object)
        both = sys.modules["pandas"].concat([tails, heads], ignore_index=True)
        row_by_row = np.arange(len(both)).reshape(2, -1).T.ravel()
        ends, names = both.take(row_by_row).factorize()
        nodes = names.tolist()
    weights = None if weight is None else _values(table.iloc[:, weight])
    return Edges(nodes, ends.astype(np.uint32).reshape(-1, 2), weights=weights, notes=notes)


def _position(table: Any, heading: Hashable) -> int:
    headings = list(table.columns)
    if headings.count(heading) != 1:
        raise ValueError(f"expected one column {heading!r}, and the table has {headings}")
    return headings.index(heading)


def _lowercase_headings(table: Any) -> list[str]:
    return [str(heading).strip().lower() for heading in table.columns]


def _end_columns(table: Any, reading: Reading, notes: list[str]) -> tuple[int, int]:
    if (columns := reading.get("columns")) is not None:
        return _position(table, columns[0]), _position(table, columns[1])
    headings = _lowercase_headings(table)
    for first, second in _END_HEADINGS:
        if first in headings and second in headings:
            return headings.index(first), headings.index(second)
    if len(headings) < 2:
        raise ValueError(f"the table has the columns {headings}, and an edge needs two")
    is_plain = table.index.dtype.kind == "i" and len(headings) <= 3
    if table.index.equals(table.columns) and not is_plain:
        raise ValueError(
            "the table looks like an adjacency matrix; pass networkx.from_pandas_adjacency(it), "
            "or name the ends of edges with columns=(A, B)"
        )
    if headings[2:] not in ([], ["weight"], ["2"]):
        notes.append(
            f"edges are taken from the columns {table.columns[0]!r} and {table.columns[1]!r}; "
            "columns=(A, B) names them"
        )
    return 0, 1


def _weight_column(table: Any, reading: Reading, ends: tuple[int, int]) -> int | None:
    if (weight := reading.get("weight")) is not None:
        return _position(table, weight)
    headings = _lowercase_headings(table)
    others = [column for column in range(len(headings)) if column not in ends]
    named = [column for column in others if headings[column] == "weight"]
    if not named and len(others) == 1:
        kind = sys.modules["pandas"].api.types.infer_dtype(table.iloc[:, others[0]])
        return others[0] if kind in _NUMERIC else None
    return named[0] if named else None


def _without_missing_ends(
    table: Any, reading: Reading, ends: tuple[int, int], notes: list[str]
) -> Any:
    is_missing = table.iloc[:, list(ends)].isna().any(axis=1).to_numpy()
    if not is_missing.any():
        return table
    if reading.get("missing") != "skip":
        raise ValueError(
            f"row {table.index[is_missing].tolist()[0]!r} lacks an end of its edge; "
            'missing="skip" leaves such rows out'
        )
    notes.append(f"rows that lack an end, and are left out: {is_missing.sum()}")
    return table[~is_missing]


def _values(column: Any) -> NDArray[Any]:
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
    values = column.to_numpy() if is_plain else column.to_numpy(object, na_value=None)
    return np.array(values)
