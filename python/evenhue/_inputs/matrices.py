"""SciPy's sparse matrices, as adjacency matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .edges import Edges, Reading, in_two_modes, refuse_options

_MOST_VERTICES = 2**31 - 1


def from_sparse(matrix: Any, reading: Reading) -> Edges:
    """Every stored entry is an edge, whose weight is its value, as in `scipy.sparse.csgraph`."""
    refuse_options(reading, "a sparse matrix", "two_mode")
    if len(matrix.shape) != 2 or max(matrix.shape) > _MOST_VERTICES:
        raise ValueError(
            f"the matrix has the shape {matrix.shape}; an adjacency matrix has two sides of at "
            f"most {_MOST_VERTICES}"
        )
    height, width = matrix.shape
    if height != width and not reading.get("two_mode"):
        raise ValueError(
            f"a {height} by {width} matrix is no adjacency matrix; two_mode=True joins its rows "
            "to its columns"
        )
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
