"""A graph that is converted once, for many questions."""

import os
from collections.abc import Hashable, Sequence
from typing import Any, Unpack

from ._inputs.edges import Reading
from ._source import GraphInfo, Source, is_path


class Graph:
    """A graph in evenhue's own form. Every question takes one, and then converts nothing again.

    `source` is a networkx, igraph, rustworkx or PyTorch Geometric graph, a sparse or dense matrix,
    a table of pandas, polars or Arrow, a sequence, an array or a tensor of edges, or a file's path.
    Later changes to an object are not seen. A file is read again when its weights are first needed.

    The questions take these options too, when they are given such a source:

    - `directed` overrules the source's direction. Tables and sequences are otherwise undirected.
    - `weight` is the attribute or column of the weights; by default, `weight`.
    - `labels` is the attribute of the vertices' labels (by default, `label`), or a dictionary from
      nodes to labels. For a file it is the path of a table. A set or a list is several labels.
    - `edge_labels` is the attribute or column of the kinds of edges; by default, `label`.
    - `repeats` is the weight of parallel edges: `least`, `greatest` or `sum`.
    - `round_weights` rounds weights to this many decimal places.
    - `columns` are the two columns that hold an edge's ends. Those of an array count from 0.
    - `missing="skip"` leaves out a table's rows that lack an end, or a weight that is needed.
    - `two_mode=True` makes different vertices of a matrix's rows and columns, or of a table's two
      columns. The nodes are then `(0, row)` and `(1, column)`.
    - `input_format`, `header`, `comments`, `part`, `encoding` and `decimal_mark` are the command's
      options for files.

    >>> graph = evenhue.Graph([("a", "b"), ("b", "c"), ("c", "a")], directed=True)
    >>> graph
    <Graph: directed, 3 vertices, 3 edges>
    >>> [evenhue.count(graph, evenhue.path(k)).estimate for k in (2, 3, 4)]
    [3, 3, 0]
    """

    def __init__(self, source: Any, **reading: Unpack[Reading]) -> None:
        if is_path(source):
            source = os.path.abspath(source)
        self._source = source_of(source, reading)
        self._source.copy_attributes()
        self._source.load("unused")

    @property
    def info(self) -> GraphInfo:
        """What was read."""
        return self._source.load("unused").info

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The caller's nodes, in the order of every table of vertices. A file's are strings."""
        return tuple(self._source.load("unused").nodes)

    def __repr__(self) -> str:
        return f"<Graph: {self.info}>"


def source_of(graph: Any, reading: Reading) -> Source:
    if not isinstance(graph, Graph):
        return Source(graph, reading)
    for name in reading:
        raise TypeError(f"unexpected keyword argument {name!r}; a Graph is read when it is made")
    return graph._source
