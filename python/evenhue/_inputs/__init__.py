"""Turns the graph objects of other packages into numbered edges, with a module for each kind.

None of those packages is imported: if the caller holds one's object, it is loaded already.
"""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import libraries, matrices, sequences, tables
from .edges import Edges, Reading

_KINDS = [
    ("networkx", "Graph", libraries.from_networkx),
    ("igraph", "Graph", libraries.from_igraph),
    ("rustworkx", "PyGraph", libraries.from_rustworkx),
    ("rustworkx", "PyDiGraph", libraries.from_rustworkx),
    ("scipy.sparse", "sparray", matrices.from_sparse),
    ("scipy.sparse", "spmatrix", matrices.from_sparse),
    ("pandas", "DataFrame", tables.from_pandas),
]


def states_direction(source: object) -> bool:
    """Whether the object is a graph that says if it is directed, as a list of edges does not."""
    return any(_is(source, module, name) for module, name, _ in _KINDS[:4])


def edges_of(source: Any, reading: Reading) -> Edges:
    for module, name, convert in _KINDS:
        if _is(source, module, name):
            return convert(source, reading)
    if isinstance(source, np.ndarray):
        return sequences.from_array(source, reading)
    if isinstance(source, Iterable):
        return sequences.from_iterable(source, reading)
    raise TypeError(
        "expected a networkx, igraph or rustworkx graph, a SciPy sparse matrix, a pandas table, "
        f"a sequence of edges or a file's path, not {type(source).__name__}"
    )


def _is(source: object, module: str, name: str) -> bool:
    return isinstance(source, getattr(sys.modules.get(module), name, ()))
