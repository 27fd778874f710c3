"""Every kind of input gives the same graph, and bad input gives an error that says why."""

import subprocess
import sys
import warnings
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from scipy import sparse

import evenhue
from evenhue import Notice, cycle, path

SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


def as_rustworkx(graph):
    other = rustworkx.PyDiGraph() if graph.is_directed() else rustworkx.PyGraph()
    other.add_nodes_from(list(graph))
    other.add_edges_from(list(graph.edges(data="weight")))
    return other


KINDS = {
    "igraph": igraph.Graph.from_networkx,
    "rustworkx": as_rustworkx,
    "multigraph": lambda graph: (nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph)(graph),
    "matrix": lambda graph: sparse.csr_matrix(nx.to_scipy_sparse_array(graph)),
    **{
        form: lambda graph, form=form: nx.to_scipy_sparse_array(graph, format=form)
        for form in ["csr", "csc", "coo", "lil", "dok", "bsr", "dia"]
    },
}
UNDIRECTED_UNLESS_TOLD = {
    "pandas": nx.to_pandas_edgelist,
    "categories": lambda graph: nx.to_pandas_edgelist(graph).astype({"source": "category"}),
    "nullable": lambda graph: nx.to_pandas_edgelist(graph).convert_dtypes(),
    "triples": lambda graph: list(graph.edges(data="weight")),
    "generator": lambda graph: (edge for edge in graph.edges(data=True)),
    "view": lambda graph: KINDS["multigraph"](graph).edges,
    "array": lambda graph: np.array(list(graph.edges(data="weight"))),
    "floats": lambda graph: np.array(list(graph.edges(data="weight")), float),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", [*KINDS, *UNDIRECTED_UNLESS_TOLD])
def test_each_kind_has_its_direction_weights_and_nodes(kind, directed):
    graph = nx.gnm_random_graph(15, 50, seed=7, directed=directed)
    nx.set_edge_attributes(graph, {edge: 2**i for i, edge in enumerate(graph.edges)}, "weight")
    if kind in KINDS:
        other = evenhue.Graph(KINDS[kind](graph))
    else:
        other = evenhue.Graph(UNDIRECTED_UNLESS_TOLD[kind](graph), directed=directed)
    assert other.info == evenhue.Graph(graph).info
    assert {type(node) for node in other.nodes} == {int}
    ours, theirs = (evenhue.find(it, cycle(4), lightest=True, top=5) for it in (other, graph))
    assert len(ours) == 5
    assert [(it.weight, {*it.vertices}) for it in ours] == [
        (it.weight, {*it.vertices}) for it in theirs
    ]


def test_nodes_are_the_callers_own_objects():
    nodes = [object(), frozenset({1}), (1, 2), 1, "1", 2.5, b"x"]
    for graph in nx.cycle_graph(nodes), list(nx.cycle_graph(nodes).edges):
        (match,) = evenhue.find(graph, cycle(7))
        assert {*map(id, match.vertices)} == {*map(id, nodes)}
        assert evenhue.count(graph, path(2), through=(1, 2)).estimate == 2
        assert evenhue.count(graph, path(2), through=[1, "1"]).estimate == 1


def test_igraph_gives_names_and_labels():
    graph = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    graph.vs["label"] = [0, 1, 2]
    assert evenhue.find(graph, path(2, [2, 1])).matches[0].vertices == ("c", "b")
    graph.vs["name"] = ["a", "a", "c"]
    with pytest.warns(Notice, match="by their indices"):
        assert evenhue.Graph(graph).nodes == (0, 1, 2)


def test_rustworkx_keeps_its_indices_across_a_gap():
    graph = rustworkx.PyGraph()
    graph.add_nodes_from([{"label": letter} for letter in "abcd"])
    graph.add_edges_from([(0, 2, {"cost": 4}), (2, 3, {"cost": 5}), (0, 1, {"cost": 1})])
    graph.remove_node(1)
    (match,) = evenhue.find(graph, path(3, "dca"), lightest=True, weight="cost")
    assert (match.vertices, match.weight) == ((3, 2, 0), 9)


def test_loops_and_parallel_edges_are_treated_as_in_a_file(write_edges):
    edges = [(0, 1, 5), (1, 0, 2), (1, 1, 1), (1, 2, 3), (1, 2, 4)]
    multigraph = nx.MultiGraph()
    multigraph.add_weighted_edges_from(edges)
    for graph in write_edges(edges), edges, multigraph, pd.DataFrame(edges):
        for options, weight in [
            ({"lightest": True}, 5),
            ({"heaviest": True}, 9),
            ({"lightest": True, "repeats": "sum"}, 14),
        ]:
            with pytest.warns(Notice, match="1 loop dropped, 2 repeats merged") as notices:
                answer = evenhue.count(graph, path(3), **options)
            assert (answer.weight, answer.graph.loops, answer.graph.repeats) == (weight, 1, 2)
            assert [notice.filename for notice in notices] == [__file__]


@pytest.mark.parametrize("number", [float, np.float32, Decimal])
def test_weights_are_decimals_so_ties_are_kept(number):
    edges = [(0, 1, "0.1"), (1, 2, "0.2"), (3, 4, "0.15"), (4, 5, "0.15")]
    edges = [(tail, head, number(weight)) for tail, head, weight in edges]
    for graph in edges, pd.DataFrame(edges):
        answer = evenhue.count(graph, path(3), lightest=True)
        assert (answer.estimate, answer.weight) == (2, 0.3)


def test_unsound_weights_matter_only_where_they_are_needed():
    edges = [(0, 1, "likes"), (1, 2, "knows")]
    assert evenhue.find(edges, path(3)).matches[0].weight is None
    with pytest.raises(ValueError, match="index 0: the weight 'likes'"):
        evenhue.find(edges, path(3), lightest=True)


def test_a_matrix_is_reported_and_left_as_it_was():
    matrix = sparse.csr_array(([1, 2, 0, 5], [1, 1, 2, 2], [0, 3, 4, 4]), shape=(3, 3))
    with pytest.warns(Notice, match="(?s)added up.*stored zeros.*triangular"):
        assert evenhue.count(matrix, cycle(3)).estimate == 0
    with pytest.warns(Notice):
        assert evenhue.count(matrix, cycle(3), directed=False, lightest=True).weight == 8
    assert matrix.data.tolist() == [1, 2, 0, 5]
    symmetric = nx.to_scipy_sparse_array(nx.cycle_graph(3))
    assert evenhue.count(symmetric, cycle(3), directed=True).estimate == 2


def test_two_modes_keep_rows_and_columns_apart():
    table = pd.DataFrame({"user": [0, 0, 1, 1], "movie": [0, 2, 0, 2]})
    for graph in table, sparse.csr_array([[1, 0, 1], [1, 0, 1]]):
        (match,) = evenhue.find(graph, cycle(4), two_mode=True)
        assert {*match.vertices} == {(0, 0), (0, 1), (1, 0), (1, 2)}


def test_a_tables_columns_are_found_or_named():
    table = pd.DataFrame({"id": [7, 8, 9], "To": ["b", "c", None], "From": ["a", "b", "c"]})
    with pytest.raises(ValueError, match="row 2 lacks an end"):
        evenhue.Graph(table)
    with pytest.warns(Notice, match="left out: 1"):
        assert evenhue.Graph(table, missing="skip").nodes == ("a", "b", "c")
    assert evenhue.Graph(table, columns=("id", "From")).nodes == (7, "a", 8, "b", 9, "c")
    large = pd.DataFrame({"a": [2**60 + 1, 2**60], "b": [0.5, 0.5]})
    assert evenhue.Graph(large).nodes == (2**60 + 1, 0.5, 2**60)


def test_a_pattern_is_any_kind_of_small_graph(club, write_edges):
    square = nx.Graph(SQUARE)
    kinds = [convert(square) for convert in KINDS.values()]
    for pattern in SQUARE, square, write_edges(SQUARE), evenhue.Graph(SQUARE), *kinds:
        assert evenhue.count(club, pattern).estimate == 154
    assert evenhue.count(nx.DiGraph(club), SQUARE).estimate == 2 * 154


def test_a_file_takes_labels_and_the_options_for_reading(tmp_path):
    graph, labels = tmp_path / "graph.csv", tmp_path / "labels.csv"
    graph.write_text("cost;a;b\n1,5;x;y\n2,25;y;z\n")
    labels.write_text("x,1\ny,2\nz,1\n")
    with warnings.catch_warnings(action="ignore"):
        options = {
            "columns": ["a", "b"],
            "weight": "cost",
            "decimal_mark": "comma",
            "labels": labels,
        }
        found = evenhue.find(graph, path(3, [1, 2, 1]), lightest=True, sources="z", **options)
    assert (found[0].vertices, found[0].weight) == (("z", "y", "x"), 3.75)


@pytest.mark.parametrize(
    "graph",
    [
        [],
        nx.Graph(),
        nx.empty_graph(3),
        igraph.Graph(),
        rustworkx.PyGraph(),
        sparse.csr_array((4, 4)),
        np.empty((0, 2)),
        pd.DataFrame({"source": [], "target": []}),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_a_graph_with_no_edges_has_no_copies(graph):
    assert evenhue.count(graph, path(3), per_vertex=True).high == 0
    assert not evenhue.find(graph, path(3)) and not evenhue.sample(graph, path(3), 2)
    assert evenhue.list(graph, path(3)).to_pandas().shape == (0, 3)
    assert [row.estimate for row in evenhue.census(graph, 3, per_vertex=True)] == [0, 0]


@pytest.mark.parametrize(
    "graph, pattern, options, error, words",
    [
        (5, path(2), {}, TypeError, "not int"),
        ({0: [1]}, path(2), {}, TypeError, "dictionary"),
        (["ab"], path(2), {}, ValueError, "index 0 is 'ab'"),
        ([(0, 1), (1,)], path(2), {}, ValueError, "index 1"),
        ([([], 1)], path(2), {}, TypeError, "unhashable"),
        ([(0, float("nan"))], path(2), {}, ValueError, "the end nan"),
        (np.ones((2, 2)), path(2), {}, ValueError, "adjacency"),
        (np.arange(25).reshape(5, 5), path(2), {}, ValueError, "adjacency"),
        (np.eye(3, 5), path(2), {}, ValueError, "two_mode"),
        (np.ones((2, 2, 2)), path(2), {}, ValueError, "shape"),
        (sparse.csr_array((2, 3)), path(2), {}, ValueError, "two_mode"),
        (sparse.coo_array((2**40, 2**40)), path(2), {}, ValueError, "at most"),
        (pd.DataFrame(SQUARE), path(2), {"columns": "ab"}, ValueError, "two different"),
        (pd.DataFrame(SQUARE), path(2), {"weight": "w"}, ValueError, "column 'w'"),
        (nx.Graph(SQUARE), path(2), {"weight": "w"}, ValueError, "attribute 'w'"),
        (nx.Graph(SQUARE), path(2), {"header": True}, TypeError, "does not apply"),
        (evenhue.Graph(SQUARE), path(2), {"directed": True}, TypeError, "when it is made"),
        (SQUARE, 3, {}, TypeError, r"path\(3\)"),
        (SQUARE, [], {}, ValueError, "vert"),
        (SQUARE, path(99), {}, ValueError, "99"),
        (SQUARE, cycle(2), {}, ValueError, "at least 3"),
        (SQUARE, nx.DiGraph(SQUARE), {}, ValueError, "directed"),
        (SQUARE, path(2, "ab"), {}, ValueError, "has none"),
        (SQUARE, path(2), {"labels": "kind"}, TypeError, "dictionary"),
        (SQUARE, path(2), {"guarantee": "sure"}, ValueError, "proven"),
        (SQUARE, path(2), {"method": "magic"}, ValueError, "search"),
        (SQUARE, path(2), {"epsilon": float("nan")}, ValueError, "epsilon"),
        (SQUARE, path(2), {"confidence": 1}, ValueError, "confidence"),
        (SQUARE, path(2), {"seed": -1}, ValueError, "seed"),
        (SQUARE, path(2), {"threads": 0}, ValueError, "threads"),
        (SQUARE, path(2), {"memory": "much"}, ValueError, "memory"),
        (SQUARE, path(2), {"memory": 10}, MemoryError, "limit"),
        (SQUARE, path(2), {"through": 9}, ValueError, "no vertex 9"),
        (SQUARE, path(2), {"through": (0, 2)}, ValueError, "no edge from 0 to 2"),
        (SQUARE, path(2), {"lightest": True}, ValueError, "no weights"),
        (SQUARE, path(2), {"epsilom": 0.1}, TypeError, "epsilom"),
        ([(0, 1, 1.0), (1, 2)], path(2), {"lightest": True}, ValueError, "index 1"),
        ([(0, 1, float("inf"))], path(2), {"lightest": True}, ValueError, "finite"),
        ([(0, 1, 2**70 + 1)], path(2), {"lightest": True}, ValueError, "digits"),
    ],
)
def test_bad_input_raises(graph, pattern, options, error, words):
    with pytest.raises(error, match=words):
        evenhue.count(graph, pattern, **options)


def test_a_sample_too_large_for_memory_is_refused():
    with pytest.raises(MemoryError, match="copies"):
        evenhue.sample(SQUARE, path(2), copies=10**15)


def test_only_numpy_is_needed():
    script = """
import sys
others = "networkx igraph rustworkx scipy pandas polars pyarrow matplotlib"
sys.modules.update(dict.fromkeys(others.split()))
import evenhue
census = evenhue.census([(0, 1), (1, 2)], 3)
print(census[0].estimate)
census.to_pandas()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "1\n"
    assert done.stderr.endswith("pip install pandas\n")
