"""Counts for each of many graphs are those of each graph alone."""

import math

import igraph
import networkx as nx
import pytest

import evenhue
from evenhue import cycle, path


def graphs(directed):
    return [nx.gnm_random_graph(n, 2 * n, seed=n, directed=directed) for n in (1, 6, 9, 12)]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("induced", [False, True])
def test_rows_follow_the_callers_nodes_and_edges(directed, induced):
    patterns, some = [cycle(3), path(4), [(0, 1), (0, 2), (0, 3)]], graphs(directed)
    some[1:] = [type(graph)(sorted(graph.edges, reverse=True)) for graph in some[1:]]
    whole, by_vertex, by_edge = (
        evenhue.features(some, patterns, per=per, induced=induced)
        for per in ("graph", "vertex", "edge")
    )
    for index, graph in enumerate(some):
        for column, pattern in enumerate(patterns):
            vertices = evenhue.count(graph, pattern, induced=induced, per_vertex=True)
            edges = evenhue.count(graph, pattern, induced=induced, per_edge=True).per_edge
            assert whole[index, column] == vertices.estimate
            assert [*by_vertex[index][:, column]] == [vertices.per_vertex[it][0] for it in graph]
            assert [*by_edge[index][:, column]] == [edges[it][0] for it in graph.edges]


def test_a_census_of_each_is_the_same_from_every_source(tmp_path):
    some, file = graphs(False), tmp_path / "some.g6"
    file.write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in some))
    expected = [[row.estimate for row in evenhue.census(it, 5, induced=True)] for it in some]
    sources = some, file, [*map(igraph.Graph.from_networkx, some)], map(evenhue.Graph, some)
    for source in sources:
        assert evenhue.features(source, 5, induced=True).tolist() == expected
    orbits = evenhue.census(some[3], 4, per_vertex=True).orbits.to_numpy()
    assert (evenhue.features(file, 4, per="vertex")[3] == orbits).all()


def test_labels_of_objects_and_of_files(club, tmp_path):
    patterns = [path(2, ["Officer", "Mr. Hi"]), path(2), path(1, ["Officer"])]
    assert evenhue.features([club], patterns, labels="club").tolist() == [[11, 78, 17]]
    file = tmp_path / "two"
    file.write_text("t # 0\nv 0 7\nv 1 8\ne 0 1\nt # 1\nv 0 8\nv 1 8\ne 0 1\n")
    assert evenhue.features(file, [path(2, [8, 8]), path(1, [7])]).tolist() == [[0, 1], [1, 0]]


def test_large_counts_are_kept_and_a_bad_graph_is_named():
    counts = evenhue.features([nx.path_graph(2), nx.star_graph(200)], [nx.star_graph(13)])
    assert counts.tolist() == [[0], [math.comb(200, 13)]]
    with pytest.raises(TypeError, match="index 1"):
        evenhue.features([nx.path_graph(2), 7], [cycle(3)])
    with pytest.raises(ValueError, match="index 2: it is directed"):
        evenhue.features([nx.Graph(), nx.Graph(), nx.DiGraph()], 3)
    assert evenhue.features([], [cycle(3)]).shape == (0, 1)
