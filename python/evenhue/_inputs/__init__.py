"""Turns the graph objects of other packages into numbered edges, with a module for each kind.

None of those packages is imported: if the caller holds one's object, it is loaded already.
"""

import sys
from collections.abc import Iterable
from typing import Any

from . import arrays, frames, libraries, matrices, sequences
from .edges import Edges, Reading

_KINDS = [
    ("networkx", "Graph", libraries.from_networkx),
    ("igraph", "Graph", libraries.from_igraph),
    ("rustworkx", "PyGraph", libraries.from_rustworkx),
    ("rustworkx", "PyDiGraph", libraries.from_rustworkx),
    ("scipy.sparse", "sparray", matrices.from_sparse),
    ("scipy.sparse", "spmatrix", matrices.from_sparse),
    ("pandas", "DataFrame", frames.from_pandas),
    ("pandas", "Series", frames.from_series),
    ("polars", "DataFrame", frames.from_polars),
    ("polars", "LazyFrame", frames.from_polars),
    ("pyarrow", "Table", frames.from_arrow),
    ("pyarrow", "RecordBatch", frames.from_arrow),
]


def states_direction(source: object) -> bool:
    """Whether the object is a graph that says if it is directed, as a list of edges does not."""
    return any(_is(source, module, name) for module, name, _ in _KINDS[:4])


def edges_of(source: Any, reading: Reading) -> Edges:
    for module, name, convert in _KINDS:
        if _is(source, module, name):
            return convert(source, reading)
    if getattr(source, "edge_index", None) is not None:
        return arrays.from_geometric(source, reading)
    if hasattr(source, "__array__"):
        array = arrays.as_numpy(source)
        if array.ndim == 1 and array.dtype == object:
            return sequences.from_iterable(array.tolist(), reading)
        return arrays.from_array(array, reading)
    if isinstance(source, Iterable):
        return sequences.from_iterable(source, reading)
    raise TypeError(
        "expected a networkx, igraph or rustworkx graph, a matrix, a table, an array or a "
        f"sequence of edges, or a file's path, not {type(source).__name__}"
    )


def _is(source: object, module: str, name: str) -> bool:
    return isinstance(source, getattr(sys.modules.get(module), name, ()))
