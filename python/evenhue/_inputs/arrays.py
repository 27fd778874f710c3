"""Whatever NumPy can take as an array: rows of edges, an `edge_index` or an adjacency matrix."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import matrices
from .edges import Edges, Reading, refuse_options
from .tables import Table, from_table


def as_numpy(source: Any) -> NDArray[Any]:
    """A masked value becomes a missing one."""
    array = np.asanyarray(source.detach().cpu() if hasattr(source, "detach") else source)
    if isinstance(array, np.ma.MaskedArray) and not array.dtype.names and np.ma.is_masked(array):
        if array.dtype.kind == "f":
            return np.asarray(array.filled(np.nan))
        return np.where(np.ma.getmaskarray(array), np.array(None), array.data.astype(object))
    return array if array.dtype.names else np.asarray(array)


def from_array(array: NDArray[Any], reading: Reading) -> Edges:
    if array.size == 0:
        return from_columns(
            [np.empty(0, int)] * 2, range(2), {**reading, "columns": None, "weight": None}
        )
    if array.dtype.names and array.ndim == 1:
        return from_columns(
            [as_numpy(array[name]) for name in array.dtype.names], array.dtype.names, reading
        )
    if array.ndim != 2:
        raise ValueError(
            f"the array has the shape {array.shape}; expected a row for each edge, a row for each "
            "end, or an adjacency matrix"
        )
    if reading.get("columns") is None:
        if _is_matrix(array, reading):
            return matrices.from_dense(array, reading)
        if _is_edge_index(array):
            array = array.T
    return from_columns(list(array.T), range(array.shape[1]), reading)


def from_columns(
    columns: Sequence[NDArray[Any]], labels: Sequence[Hashable], reading: Reading
) -> Edges:
    return from_table(table_of(columns, labels), reading)


def table_of(columns: Sequence[NDArray[Any]], labels: Sequence[Hashable]) -> Table:
    def column(position: int, rows: Any) -> NDArray[Any]:
        values: NDArray[Any] = columns[position][rows]
        return values if values.dtype.kind in "biufO" else values.astype(object)

    return Table("an array or a sequence of edges", labels, len(columns[0]), column)


def from_geometric(data: Any, reading: Reading) -> Edges:
    """PyTorch Geometric's `Data`, which lists an undirected edge both ways."""
    refuse_options(reading, "a graph with an edge_index", "weight")
    ends = as_numpy(data.edge_index)
    if ends.ndim != 2 or len(ends) != 2 or ends.dtype.kind not in "iu" or ends.min(initial=0) < 0:
        raise ValueError("an edge_index has two rows of whole numbers from 0")
    vertices = max(int(getattr(data, "num_nodes", None) or 0), int(ends.max(initial=-1)) + 1)
    matrices.check_size((vertices, vertices))
    name = reading.get("weight")
    weights = getattr(data, "edge_weight" if name is None else str(name), None)
    if weights is None and name is not None:
        raise ValueError(f"the graph has no attribute {name!r}; name one that it has")
    if weights is not None:
        weights = as_numpy(weights).ravel().copy()
        if len(weights) != ends.shape[1]:
            raise ValueError(
                f"there are {len(weights)} weights for {ends.shape[1]} edges; give one for each"
            )
    return matrices.from_entries(range(vertices), ends[0], ends[1], weights, reading)


def _is_matrix(array: NDArray[Any], reading: Reading) -> bool:
    height, width = array.shape
    if array.dtype.kind not in "biuf":
        return False
    if height == width:
        return matrices.is_adjacency(array)
    if width > 3 and height > 1 and np.isin(array, (0, 1)).all() and not reading.get("two_mode"):
        matrices.refuse_oblong(height, width)
    return (
        width > 3
        and bool(reading.get("two_mode"))
        and (height > 2 or bool(np.isin(array, (0, 1)).all()))
    )


def _is_edge_index(array: NDArray[Any]) -> bool:
    height, width = array.shape
    # Three edges among six vertices at most, or two edges whose weights are as small.
    if array.shape == (2, 3) and array.dtype.kind in "iu" and 0 <= array.min() <= array.max() <= 6:
        raise ValueError(
            "an array of shape (2, 3) may be an edge_index or two edges with weights; pass its "
            "transpose, it.T, for the one, or columns=(0, 1) for the other"
        )
    return bool((height == 2 and width > 3) or (height == 3 and width >= 8))
