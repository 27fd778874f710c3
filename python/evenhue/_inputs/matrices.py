"""Adjacency matrices: SciPy's sparse ones, and dense arrays."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .edges import Edges, Reading, in_two_modes, refuse_options

_MOST_VERTICES = 2**31 - 1


def from_sparse(matrix: Any, reading: Reading) -> Edges:
    """Every stored entry is an edge, whose weight is its value, as in `scipy.sparse.csgraph`."""
    refuse_options(reading, "a sparse matrix", "two_mode")
    check_size(matrix.shape)
    height, width = matrix.shape
    if height != width and not reading.get("two_mode"):
        refuse_oblong(height, width)
    matrix, notes = _canonical(matrix)
    rows = np.repeat(np.arange(height, dtype=matrix.indices.dtype), np.diff(matrix.indptr))
    columns, values = matrix.indices, matrix.data
    directed = reading.get("directed")

    if reading.get("two_mode"):
        nodes = in_two_modes(range(height), range(width))
        ends = _stack(rows, columns.astype(np.uint32) + height)
        return Edges(nodes, ends, bool(directed), values.copy(), notes=notes)

    if not directed and _is_symmetric(matrix):
        # An undirected edge is stored twice, and that is no repeat.
        upper = np.flatnonzero(rows <= columns)
        ends = _stack(rows.take(upper), columns.take(upper))
        return Edges(range(height), ends, False, values.take(upper), notes=notes)

    if directed is None and ((rows <= columns).all() or (rows >= columns).all()):
        notes.append(
            "the matrix is triangular, and is read as a directed graph; directed=False reads it "
            "as half of a symmetric one"
        )
    elif directed is None and _is_symmetric(matrix, with_values=False):
        notes.append(
            "opposite entries of the matrix differ, so it is read as a directed graph; "
            "directed=False joins them"
        )
    return Edges(range(height), _stack(rows, columns), True, values.copy(), notes=notes)


def check_size(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or max(shape) > _MOST_VERTICES:
        raise ValueError(
            f"the matrix has the shape {shape}; an adjacency matrix has two sides of at most "
            f"{_MOST_VERTICES}"
        )


def refuse_oblong(height: int, width: int) -> None:
    raise ValueError(
        f"a {height} by {width} matrix is no adjacency matrix; two_mode=True joins its rows to "
        "its columns"
    )


def is_adjacency(square: NDArray[Any]) -> bool:
    """Whether a square of numbers is a matrix, or else a few edges. In doubt, it is refused."""
    size = len(square)
    is_sure = not _is_edge(square.diagonal()).any() or np.isin(square, (0, 1)).all()
    is_symmetric = np.array_equal(square, square.T, equal_nan=True)
    if size > 8 or (size > 2 and is_sure) or (size > 3 and is_symmetric):
        return True
    if is_sure or (size == 3 and is_symmetric) or size > 3:
        raise ValueError(
            f"{size} rows of {size} numbers may be edges or an adjacency matrix; pass "
            "columns=(0, 1) for edges, or scipy.sparse.csr_array(it) for a matrix"
        )
    return False


def from_dense(
    matrix: NDArray[Any], reading: Reading, nodes: Sequence[Hashable] | None = None
) -> Edges:
    """An entry that is zero, missing or infinite is no edge, as in a file."""
    refuse_options(reading, "an adjacency matrix", "two_mode")
    height, width = matrix.shape
    rows, columns = np.nonzero(_is_edge(matrix))
    values = matrix[rows, columns]
    if reading.get("two_mode"):
        sides = in_two_modes(nodes or range(height), nodes or range(width))
        return Edges(sides, _stack(rows, columns + height), bool(reading.get("directed")), values)
    edges = from_entries(nodes or range(height), rows, columns, values, reading)
    if height <= 4 and nodes is None:
        edges.notes.append(
            "the numbers are read as an adjacency matrix; columns=(0, 1) makes each row an edge"
        )
    return edges


def from_entries(
    nodes: Sequence[Hashable],
    rows: NDArray[Any],
    columns: NDArray[Any],
    values: NDArray[Any] | None,
    reading: Reading,
) -> Edges:
    """The entries are arcs, unless each has a reverse of the same value."""
    keys = [] if values is None else [values]
    forward, backward = np.lexsort([*keys, columns, rows]), np.lexsort([*keys, rows, columns])
    mirrored = [(rows, columns), (columns, rows), *((key, key) for key in keys)]
    if reading.get("directed") or not all(
        np.array_equal(a[forward], b[backward]) for a, b in mirrored
    ):
        return Edges(nodes, _stack(rows, columns), True, values)
    upper = rows <= columns
    return Edges(
        nodes, _stack(rows[upper], columns[upper]), False, None if values is None else values[upper]
    )


def _is_edge(entries: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray((entries != 0) & np.isfinite(entries))


def _canonical(matrix: Any) -> tuple[Any, list[str]]:
    """The matrix in sorted rows with no entry twice. The caller's is left as it is."""
    rows, notes = matrix.tocsr(), []
    if matrix.format in ("bsr", "dia"):
        # These formats fill their blocks and diagonals with zeros.
        rows.eliminate_zeros()
    else:
        if not rows.has_canonical_format:
            rows = rows.copy()
            rows.sum_duplicates()
        if repeats := matrix.nnz - rows.nnz:
            notes.append(f"repeated entries, which are added up as SciPy does: {repeats}")
    if zeros := rows.nnz - np.count_nonzero(rows.data):
        notes.append(f"stored zeros, which are edges until eliminate_zeros() is called: {zeros}")
    return (rows if rows.has_sorted_indices else rows.sorted_indices()), notes


def _is_symmetric(rows: Any, with_values: bool = True) -> bool:
    columns = rows.tocsc()
    return (
        np.array_equal(rows.indptr, columns.indptr)
        and np.array_equal(rows.indices, columns.indices)
        and (
            not with_values
            or np.array_equal(rows.data, columns.data)
            or np.array_equal(rows.data, columns.data, equal_nan=True)
        )
    )


def _stack(tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[np.uint32]:
    ends = np.empty((len(tails), 2), np.uint32)
    ends[:, 0], ends[:, 1] = tails, heads
    return ends
