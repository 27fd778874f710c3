"""The graphs of networkx, igraph and rustworkx."""

import itertools
import numbers
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from .attributes import in_payloads
from .edges import Edges, Reading, if_any, pairs, refuse_options


def from_networkx(graph: Any, reading: Reading) -> Edges:
    refuse_options(reading, "a networkx graph", "weight")
    nodes = list(graph)
    position = {node: index for index, node in enumerate(nodes)}
    ends: list[int] = []
    attributes = []
    for tail, head, data in graph.edges(data=True):
        ends += position[tail], position[head]
        attributes.append(data)
    labels = _labels((data for _, data in graph.nodes(data=True)), reading)
    edges = Edges(nodes, pairs(ends), graph.is_directed(), _weights(attributes, reading), labels)
    edges.of_vertices = in_payloads([data for _, data in graph.nodes(data=True)])
    edges.of_edges = in_payloads(attributes)
    return edges


def from_igraph(graph: Any, reading: Reading) -> Edges:
    """The nodes are the vertices' names if all have one of their own, and else their indices."""
    refuse_options(reading, "an igraph graph", "weight")
    edges = Edges(
        nodes=range(graph.vcount()),
        ends=pairs(itertools.chain.from_iterable(graph.get_edgelist())),
        directed=graph.is_directed(),
        weights=_column(graph.es, "weight", reading.get("weight"), "edge"),
        of_vertices={it: partial(graph.vs.__getitem__, it) for it in graph.vs.attributes()},
        of_edges={it: partial(graph.es.__getitem__, it) for it in graph.es.attributes()},
    )
    if not isinstance(reading.get("labels"), Mapping):
        edges.labels = _column(graph.vs, "label", reading.get("labels"), "vertex")
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if len(set(names) - {None}) == len(names):
            edges.nodes = names
        else:
            edges.notes.append("some names are missing or shared, so vertices go by their indices")
    return edges


def from_rustworkx(graph: Any, reading: Reading) -> Edges:
    """The nodes are the graph's indices. An edge's payload is its weight, or a dictionary."""
    refuse_options(reading, "a rustworkx graph", "weight")
    nodes = list(graph.node_indices())
    # Removed nodes leave gaps among the indices.
    position = np.zeros(max(nodes, default=0) + 1, np.uint32)
    position[nodes] = np.arange(len(nodes))
    ends = position[pairs(itertools.chain.from_iterable(graph.edge_list()))]
    payloads = graph.edges()
    weights = _weights(payloads, reading)
    if weights is None:
        weights = if_any(
            [it if isinstance(it, numbers.Real | Decimal) else None for it in payloads]
        )
    directed = hasattr(graph, "in_degree")
    edges = Edges(nodes, ends, directed, weights, _labels(graph.nodes(), reading))
    edges.of_vertices, edges.of_edges = in_payloads(graph.nodes()), in_payloads(payloads)
    return edges


def _weights(payloads: Iterable[Any], reading: Reading) -> list[Any] | None:
    return attribute(payloads, "weight", reading.get("weight"), "edge")


def _labels(payloads: Iterable[Any], reading: Reading) -> list[Any] | None:
    labels = reading.get("labels")
    return None if isinstance(labels, Mapping) else attribute(payloads, "label", labels, "vertex")


def attribute(payloads: Iterable[Any], usual: str, asked: Any, owner: str) -> list[Any] | None:
    """What each payload holds under the name that was asked for, or else under the usual one."""
    if callable(asked):
        return [asked(payload) for payload in payloads]
    name = usual if asked is None else asked
    values = [it.get(name) if isinstance(it, dict | Mapping) else None for it in payloads]
    if values and asked is not None and if_any(values) is None:
        raise ValueError(f"no {owner} has the attribute {name!r}; name one that they have")
    return if_any(values)


def _column(
    items: Any, usual: str, asked: object | Callable[[Any], Any], owner: str
) -> list[Any] | None:
    name = usual if asked is None else asked
    if name in items.attributes():
        return if_any(items[name])
    if asked is None:
        return None
    return attribute((item.attributes() for item in items), usual, asked, owner)
