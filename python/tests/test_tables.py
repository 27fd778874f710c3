"""Tables, arrays and records give the graph that their file gives, and missing values no vertex."""

import io
import pickle
import re
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from scipy import sparse

import evenhue
from evenhue import Notice

pytestmark = pytest.mark.filterwarnings("ignore::evenhue.Notice")

EDGES = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2), (0, 3)]
TRIANGLES = 3


def triangles(graph, **options):
    return evenhue.count(graph, evenhue.cycle(3), **options).estimate


def lightest(graph, **options):
    return evenhue.find(graph, evenhue.path(3), lightest=True, **options).matches[0].weight


def arcs(graph, **options):
    """The edges as text, so that a file's can be compared with an object's."""
    matches = evenhue.list(graph, evenhue.path(2), directed=True, **options)
    return sorted(tuple(map(str, match.vertices)) for match in matches)


class Tensor:
    """Stands in for torch, which hashes a tensor by its address."""

    def __init__(self, values):
        self.values = np.asarray(values)

    def __len__(self):
        return len(self.values)

    def __iter__(self):
        return map(Tensor, self.values)

    def __array__(self, dtype=None, copy=None):
        return self.values

    def __eq__(self, other):
        return self.values == other.values

    def __hash__(self):
        return id(self)


def saved(name, write):
    def save(table, folder):
        write(table, folder / name)
        return folder / name

    return save


FORMS = {
    "pandas": lambda table, _: table,
    "nullable": lambda table, _: table.convert_dtypes(),
    "arrow types": lambda table, _: table.convert_dtypes(dtype_backend="pyarrow"),
    "polars": lambda table, _: pl.from_pandas(table),
    "lazy": lambda table, _: pl.from_pandas(table).lazy(),
    "arrow": lambda table, _: pa.table(table),
    "records": lambda table, _: table.to_records(),
    "dictionaries": lambda table, _: table.to_dict("records"),
    "named tuples": lambda table, _: list(table.itertuples()),
    "parquet": saved("a", lambda table, path: table.to_parquet(path)),
    "gzip parquet": saved(
        "a", lambda table, path: table.to_parquet(path, index=True, compression="gzip")
    ),
    "polars parquet": saved("a", lambda table, path: pl.from_pandas(table).write_parquet(path)),
    "json lines": saved("a", lambda table, path: table.to_json(path, orient="records", lines=True)),
    **{
        orient: saved("a", lambda table, path, orient=orient: table.to_json(path, orient=orient))
        for orient in ["records", "columns", "index", "split", "table"]
    },
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "name", ["transfers.csv", "post-pre.csv", "symbol-and-id.tsv", "fixtures.csv"]
)
def test_a_table_gives_the_graph_of_its_file(name, form, root, tmp_path):
    file = root / "cli" / "tests" / "file-cases" / name
    table = pd.read_csv(file, sep="\t" if name.endswith("tsv") else ",")
    assert arcs(FORMS[form](table, tmp_path)) == arcs(file)


def test_a_long_array_is_judged_as_its_file_is():
    random = np.random.default_rng(1)
    ends = random.integers(0, 900, (5000, 2))
    contacts = np.column_stack([1_600_000_000 + 20 * np.arange(len(ends)), ends])
    with pytest.warns(Notice, match='columns "1" and "2"'):
        assert arcs(contacts) == arcs(ends) == arcs(contacts.tolist())


@pytest.mark.parametrize("labels", [["a", "b", "c", "d"], [3, 2, 1, 0], ["x", "x", "y", "y"]])
def test_each_reading_that_a_refusal_offers_can_be_pasted(labels):
    rows = [
        (f"p{u}", f"p{v}", f"q{(u + i) % 5}", f"q{(v + 2 * i) % 5}")
        for i, (u, v) in enumerate(EDGES)
    ]
    table = pd.DataFrame(rows, columns=labels)
    with pytest.raises(ValueError, match="unclear which columns") as refusal:
        triangles(table)
    offers = re.findall(r"columns=(\(.*?\)).*?\((\d+) vertices and (\d+) edges", str(refusal.value))
    assert len(offers) == 2
    for columns, vertices, edges in offers:
        info = evenhue.Graph(table, columns=eval(columns)).info
        assert (info.vertices, info.edges) == (int(vertices), int(edges))


def test_a_table_of_two_modes():
    table = pd.DataFrame({"userId": [1, 1, 2, 2, 3, 3], "movieId": [2, 3, 3, 4, 4, 5]})
    with pytest.warns(Notice, match="two_mode=False"):
        assert triangles(table) == 0
    assert triangles(table, two_mode=False) == 2


def test_numbers_in_one_column_and_their_text_in_the_other():
    """One word among the targets makes pandas read that whole column as text."""
    table = pd.read_csv(io.StringIO("source,target\n1,2\n2,3\n3,1\n3,x\n"))
    for graph in table, table.to_numpy(), list(table.itertuples(index=False, name=None)):
        assert (triangles(graph), evenhue.Graph(graph).nodes) == (1, (1, 2, 3, "x"))


def test_gephis_type_column_gives_the_direction():
    table = pd.DataFrame({"Source": [0, 1, 0], "Target": [1, 2, 2], "Type": "Directed"})
    assert (triangles(table), triangles(table, directed=False)) == (0, 1)
    table.loc[2, "Type"] = "Undirected"
    assert (triangles(table), evenhue.Graph(table).info.edges) == (1, 4)


def adjacency_from_csv(**options):
    return pd.read_csv(io.StringIO(nx.to_pandas_adjacency(nx.Graph(EDGES)).to_csv()), **options)


TABLE = pd.DataFrame(EDGES, columns=["source", "target"])
BOTH_WAYS = np.array(EDGES + [(v, u) for u, v in EDGES]).T
SAME_GRAPH = {
    "tensor": lambda: Tensor(EDGES),
    "rows of a tensor": lambda: list(Tensor(EDGES)),
    "cells of a tensor": lambda: [tuple(row) for row in Tensor(EDGES)],
    "edge_index": lambda: np.array(EDGES).T,
    "edge_index as a tensor": lambda: Tensor(BOTH_WAYS),
    "edge_index as two arrays": lambda: tuple(np.array(EDGES).T),
    "geometric": lambda: SimpleNamespace(edge_index=Tensor(BOTH_WAYS), num_nodes=5),
    "adjacency array": lambda: nx.to_numpy_array(nx.Graph(EDGES)),
    "adjacency table": lambda: nx.to_pandas_adjacency(nx.Graph(EDGES)),
    "adjacency from CSV": lambda: adjacency_from_csv(index_col=0),
    "adjacency with its index as a column": adjacency_from_csv,
    "saved index": lambda: pd.read_csv(
        io.StringIO(pd.DataFrame(EDGES, columns=["a", "b"]).to_csv())
    ),
    "itertuples": TABLE.itertuples,
    "records": TABLE.to_records,
    "grouped": lambda: TABLE.groupby(["source", "target"]).size(),
    "polars": lambda: pl.DataFrame(EDGES, ["source", "target"], orient="row"),
}


@pytest.mark.parametrize("form", SAME_GRAPH)
def test_each_form_gives_the_same_graph(form):
    graph = evenhue.Graph(SAME_GRAPH[form]())
    assert (graph.info.vertices, graph.info.edges, triangles(graph)) == (5, 7, TRIANGLES)


def test_three_vertices_or_three_rows():
    assert triangles(pl.DataFrame({"source": [0, 1, 2], "target": [1, 2, 0]})) == 1
    assert triangles(nx.to_pandas_adjacency(nx.complete_graph(3))) == 1
    assert triangles([[0, 1, 1], [1, 0, 1], [1, 1, 0]]) == 1
    edge_index = np.array([[0, 1, 2], [1, 2, 0]])
    with pytest.raises(ValueError, match=r"it\.T.*columns=\(0, 1\)"):
        triangles(edge_index)
    assert (triangles(edge_index.T), lightest(edge_index, columns=(0, 1))) == (1, 2)
    symmetric = np.array([[2, 3, 4], [3, 5, 6], [4, 6, 7]])
    with pytest.raises(ValueError, match=r"columns=\(0, 1\).*csr_array"):
        triangles(symmetric)
    assert (triangles(sparse.csr_array(symmetric)), triangles(symmetric, columns=(0, 1))) == (1, 0)


GAPS = [(0, 1), (1, 2), (0, None), (1, None)]
WITH_GAPS = {
    "NA in rows": lambda: list(pd.DataFrame(GAPS).astype("Int64").itertuples(index=False)),
    "NA in tuples": lambda: [(0, 1), (1, 2), (0, pd.NA), (1, pd.NA)],
    "NA in an array": lambda: pd.DataFrame(GAPS).astype("Int64").astype("string").to_numpy(),
    "NaN in Arrow": lambda: pa.table(
        {"source": [0.0, 1, 0, 1], "target": [1.0, 2, np.nan, np.nan]}
    ).to_pandas(types_mapper=pd.ArrowDtype),
    "null in polars": lambda: pl.DataFrame(GAPS, orient="row"),
    "null in Arrow": lambda: pa.table({"source": [0, 1, 0, 1], "target": [1, 2, None, None]}),
    "masked": lambda: np.ma.masked_equal([(0, 1), (1, 2), (0, -1), (1, -1)], -1),
    "categories": lambda: pd.DataFrame(GAPS).astype("category"),
}


@pytest.mark.parametrize("form", WITH_GAPS)
def test_a_missing_value_is_no_vertex(form):
    with pytest.raises(ValueError, match=r"lacks an end|leave it out"):
        triangles(WITH_GAPS[form]())
    assert arcs(WITH_GAPS[form](), missing="skip") == [("0", "1"), ("1", "2")]


def test_a_float_that_has_lost_digits_is_no_id(tmp_path):
    table = pd.DataFrame({"source": [2.0**53, 1], "target": [1, 2]})
    table.to_parquet(tmp_path / "a")
    singles = np.array([[2**24, 1], [1, 2], [2, 3]], np.float32)
    for graph in table, table.to_numpy(), [(2.0**53, 1)], singles, tmp_path / "a":
        with pytest.raises(ValueError, match=r"lost digits|rounded"):
            triangles(graph)


def test_the_edges_of_a_digraph_keep_their_direction():
    graph = nx.DiGraph([(0, 1), (1, 2), (0, 2)])
    assert [
        triangles(it) for it in (graph.edges, graph.in_edges([1, 2]), graph.edges(data=True))
    ] == [0] * 3
    assert triangles(graph.edges, directed=False) == 1


def test_the_keys_of_a_multigraph_are_no_weights():
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from([(0, 1, 3), (1, 2, 4), (2, 3, 9)])
    table = nx.to_pandas_edgelist(nx.path_graph(4, nx.MultiGraph), edge_key="key")
    for keyed in table, graph.edges([0, 1, 2], keys=True):
        with pytest.raises(ValueError, match="no weights"):
            lightest(keyed)
    with_data = graph.edges([0, 1, 2], keys=True, data=True)
    assert lightest(with_data) == lightest(list(with_data)) == 7


def test_weights_of_every_type_are_decimals():
    table = pd.DataFrame({"source": [0, 1], "target": [1, 2], "weight": [0.1, 0.2]})
    for dtype in "float32", "Float32", "float32[pyarrow]":
        singles = table.astype({"weight": dtype})
        assert (
            lightest(singles)
            == lightest(pl.from_pandas(singles))
            == lightest(pa.table(singles))
            == 0.3
        )
    assert lightest([(0, 1, np.True_), (1, 2, np.True_)]) == 2


def test_a_doubt_about_weights_matters_only_where_they_are_needed():
    table = pd.DataFrame({"from": [0, 1, 2], "to": [1, 2, 3], "km": [None, 1, 2], "min": [5, 6, 7]})
    assert triangles(table) == 0
    with pytest.raises(ValueError, match="name one with weight="):
        lightest(table)
    with pytest.raises(ValueError, match='missing="skip"'):
        lightest(table, weight="km")
    assert lightest(table, weight="km", missing="skip") == 3


def test_a_misread_and_what_a_pattern_ignores_get_a_notice():
    with pytest.warns(Notice, match="may be a misread"):
        triangles(pd.DataFrame({"ticket": range(100, 140), "seat": ["a", "b", "c", "d"] * 10}))
    with pytest.warns(Notice, match="ignored, and match anything: 'since'"):
        evenhue.count(EDGES, nx.Graph([(0, 1, {"since": 1999})]))


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
@pytest.mark.parametrize("directed", [False, True])
def test_a_saved_sparse_matrix_is_the_matrix(layout, directed, tmp_path):
    graph = nx.gnm_random_graph(12, 30, seed=3, directed=directed)
    nx.set_edge_attributes(
        graph, {edge: 0.1 * (i + 1) for i, edge in enumerate(graph.edges)}, "weight"
    )
    matrix = nx.to_scipy_sparse_array(graph, format=layout)
    file = tmp_path / "a.npz"
    sparse.save_npz(file, matrix.tobsr((3, 2)) if layout == "bsr" else matrix)
    assert (arcs(file), lightest(file)) == (arcs(matrix), lightest(matrix))
    assert evenhue.Graph(file).info.directed == directed


@pytest.mark.parametrize("dtype", ["u1", ">i2", "i8", "f4", "f8", "U2", "S1"])
def test_a_saved_array_is_the_array(dtype, tmp_path):
    edges = np.array(EDGES).astype(dtype)
    for array in edges, edges.T, np.asfortranarray(edges), np.rec.fromarrays(edges.T, names="u,v"):
        np.save(tmp_path / "a.npy", array)
        assert arcs(tmp_path / "a.npy") == arcs(EDGES)
    np.savez_compressed(tmp_path / "a.npz", x=np.ones(5), edge_index=edges.T)
    assert arcs(tmp_path / "a.npz") == arcs(EDGES)


def test_parquet_of_every_kind_of_column(tmp_path):
    table = TABLE.assign(
        when=pd.Timestamp("2024-05-01"),
        tags=[[1, 2]] * 7,
        weight=np.float32(0.1),
        gap=pd.Timedelta(1),
    )
    table = table.astype({"source": "uint64", "target": "category"})
    for compression in "none", "snappy", "zstd", "lz4":
        pq.write_table(pa.table(table), tmp_path / "a", compression=compression, row_group_size=3)
        assert (arcs(tmp_path / "a"), lightest(tmp_path / "a")) == (arcs(EDGES), 0.2)
    table.to_parquet(tmp_path / "a", compression="brotli")
    with pytest.raises(ValueError, match="Brotli"):
        arcs(tmp_path / "a")
    nx.to_pandas_adjacency(nx.Graph(EDGES)).rename(index=str, columns=str).to_parquet(
        tmp_path / "a"
    )
    assert triangles(tmp_path / "a") == TRIANGLES


def test_a_changed_parquet_file_gives_a_graph_or_an_error(tmp_path):
    whole, random = TABLE.astype({"source": str}).to_parquet(), np.random.default_rng(2)
    refused = 0
    for _ in range(300):
        changed = bytearray(whole)
        changed[random.integers(4, 400)] = random.integers(256)
        (tmp_path / "a").write_bytes(changed)
        try:
            assert evenhue.Graph(tmp_path / "a").info.edges <= len(EDGES)
        except ValueError:
            refused += 1
    assert refused > 30


@pytest.mark.parametrize("protocol", range(6))
def test_a_pickle_is_named(protocol, tmp_path):
    for graph in nx.Graph(EDGES), EDGES:
        (tmp_path / "a").write_bytes(pickle.dumps(graph, protocol))
        with pytest.raises(ValueError, match="pickle"):
            triangles(tmp_path / "a")
