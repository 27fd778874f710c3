"""Sequences and arrays of edges. Vertices are numbered as they first appear, as in a file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .edges import Edges, Reading, if_any, pairs, refuse_options
from .libraries import attribute

_EXPECTED = "expected (u, v), (u, v, weight) or (u, v, attributes)"


def from_iterable(edges: Iterable[Any], reading: Reading) -> Edges:
    refuse_options(reading, "a sequence of edges", "weight")
    if type(edges).__module__.startswith("networkx") and hasattr(edges, "data"):
        # The third item of a multigraph's edge is a key, and no weight.
        edges = edges.data()
    elif isinstance(edges, Mapping):
        raise TypeError("a dictionary is no sequence of edges; networkx.Graph(it) makes a graph")
    position: dict[Hashable, int] = {}
    ends: list[int] = []
    thirds = []
    for index, edge in enumerate(edges):
        try:
            if isinstance(edge, str | bytes | Mapping) or not 2 <= len(edge) <= 3:
                raise TypeError
            tail, head, *third = edge
        except TypeError:
            raise ValueError(f"the edge at index {index} is {edge!r}; {_EXPECTED}") from None
        for end in tail, head:
            if not isinstance(end, Hashable):
                raise TypeError(f"the edge at index {index} has the unhashable end {end!r}")
            if end is None or (isinstance(end, float | np.floating) and end != end):
                raise ValueError(f"the edge at index {index} has the end {end}; leave it out")
            ends.append(position.setdefault(end, len(position)))
        thirds.append(third[0] if third else None)
    weights = attribute(thirds, "weight", reading.get("weight"), "edge")
    if weights is None:
        weights = if_any([None if isinstance(third, Mapping) else third for third in thirds])
    return Edges(list(position), pairs(ends), weights=weights)


def from_array(array: NDArray[Any], reading: Reading) -> Edges:
    refuse_options(reading, "an array of edges")
    array = np.asarray(array)
    if array.dtype.names or array.size == 0:
        return from_iterable(array.tolist(), reading)
    if array.ndim != 2 or array.shape[1] not in (2, 3) or _may_be_adjacency(array):
        raise ValueError(
            f"an array of shape {array.shape} is not clearly a row for each edge; pass "
            "scipy.sparse.csr_array(it) for an adjacency matrix, or it.tolist() for edges"
        )
    ends = array[:, :2]
    # Weights make floats of the whole array.
    if ends.dtype.kind == "f" and (abs(ends) < 2**53).all() and (ends == np.floor(ends)).all():
        ends = ends.astype(np.int64)
    if ends.dtype.kind not in "iu":
        return from_iterable(array.tolist(), reading)
    nodes, firsts, ranks = np.unique(ends.ravel(), return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    position = np.argsort(order).astype(np.uint32)
    weights = array[:, 2].copy() if array.shape[1] == 3 else None
    return Edges(nodes[order].tolist(), position[ranks].reshape(-1, 2), weights=weights)


def _may_be_adjacency(array: NDArray[Any]) -> bool:
    if array.shape[0] != array.shape[1] or array.dtype.kind not in "biuf":
        return False
    return not array.diagonal().any() or bool(np.isin(array, (0, 1)).all())
