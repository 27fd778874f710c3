"""Matches, kinds of edges, lists of ends, and pictures of pathways."""

import itertools
import pickle
import random

import igraph
import matplotlib
import networkx as nx
import pandas as pd
import pytest

import evenhue

pytestmark = pytest.mark.filterwarnings("ignore::evenhue.Notice")


def typed_graph():
    draw = random.Random(1)
    graph = nx.gnp_random_graph(9, 0.45, seed=1, directed=True)
    for node in graph:
        graph.nodes[node].update(label=set(draw.sample("XY", draw.randint(1, 2))), size=node % 3)
    for _, _, data in graph.edges(data=True):
        data.update(label=draw.choice("pq"), weight=draw.randint(1, 9) / 10)
    return graph


def mappings(graph, k, holds):
    return sum(bool(holds(*nodes)) for nodes in itertools.permutations(graph, k))


def test_every_kind_of_object_gives_its_attributes():
    graph = typed_graph()
    kind = lambda u, v: graph.has_edge(u, v) and graph[u][v]["label"]  # noqa: E731
    text = "(a)-[:p]->(b)<-[e:p|q]-(c) WHERE e.weight > 0.3 AND NOT (a)-[:q]->(c)"
    wanted = mappings(
        graph,
        3,
        lambda a, b, c: (
            kind(a, b) == "p" and kind(c, b) and graph[c][b]["weight"] > 0.3 and kind(a, c) != "q"
        ),
    )
    table = nx.to_pandas_edgelist(graph)
    for source, options in [
        (graph, {}),
        (igraph.Graph.from_networkx(graph), {}),
        (list(graph.edges(data=True)), {}),
        (table.rename(columns={"label": "sign"}), {"edge_labels": "sign"}),
        (pickle.loads(pickle.dumps(evenhue.Graph(table))), {"edge_labels": "label"}),
    ]:
        assert evenhue.count(source, evenhue.match(text), **options).estimate == wanted > 0


def test_a_small_graph_has_kinds_wildcards_and_overlapping_labels():
    graph = typed_graph()
    fork = nx.DiGraph([(0, 1, {"label": "p"}), (0, 2, {"label": "p"})])
    has = lambda a, b: graph.has_edge(a, b) and graph[a][b]["label"] == "p"  # noqa: E731
    for labels, symmetries in [("*XX", 2), ("*XY", 1), ("Y**", 2)]:
        nx.set_node_attributes(fork, dict(enumerate(labels)), "label")
        answer = evenhue.count(graph, fork)
        wanted = mappings(
            graph,
            3,
            lambda *nodes, labels=labels: (
                has(nodes[0], nodes[1])
                and has(nodes[0], nodes[2])
                and all(
                    it in {"*", *graph.nodes[node]["label"]}
                    for it, node in zip(labels, nodes, strict=True)
                )
            ),
        )
        assert (answer.estimate * symmetries, answer.symmetries) == (wanted, symmetries)
    with pytest.raises(ValueError, match="edge_labels="):
        evenhue.count(nx.DiGraph([(0, 1)]), nx.DiGraph([(0, 1, {"label": "p"})]))


def test_a_graph_keeps_its_attributes_as_they_were():
    graph = typed_graph()
    kept, large = evenhue.Graph(graph), evenhue.match("(a) WHERE a.size = 2 AND a.name <> '2'")
    nx.set_node_attributes(graph, 0, "size")
    assert sorted(match.mapping["a"] for match in evenhue.list(kept, large)) == [5, 8]
    with pytest.raises(ValueError, match='the nearest is "size"'):
        evenhue.count(kept, evenhue.match("(a) WHERE a.sise = 2"))
    with pytest.raises(ValueError, match="valid Cypher"):
        evenhue.match("(a) RETURN a")


def test_gaps_and_ranges_stand_for_several_patterns():
    graph = typed_graph()
    paths = [path for path in nx.all_simple_paths(graph, 0, 8, cutoff=4) if len(path) > 2]
    for pattern in evenhue.path(range(3, 6)), evenhue.match("(a)-[*2..4]->(b)"):
        ends = {"sources": 0, "targets": [8]}
        answer = evenhue.count(graph, pattern, **ends)
        assert (answer.estimate, [row.k for row in answer.rows]) == (len(paths), [3, 4, 5])
        assert list(answer.to_pandas()["estimate"]) == [row.estimate for row in answer.rows]
        listed = evenhue.list(graph, pattern, **ends).to_pandas()
        assert sorted(listed["vertices"]) == sorted(map(tuple, paths))
        assert all(list(it.vertices) in paths for it in evenhue.sample(graph, pattern, 9, **ends))
        best = evenhue.find(graph, pattern, most_probable=True, top=3, diverse=0.7, **ends)
        products = (
            pd.Series(graph.edges[it]["weight"] for it in nx.utils.pairwise(path)) for path in paths
        )
        assert best[0].weight == pytest.approx(max(it.prod() for it in products))
    with pytest.warns(evenhue.Notice, match="leaves 1: 'x', 'y'"):
        assert evenhue.find(graph, evenhue.path(2), sources=["x", 0, "y"])


@pytest.mark.parametrize("k", [8, 16])
def test_no_name_in_a_picture_covers_another(k):
    matplotlib.use("agg")
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: f"YMR{node:03}W")
    found = evenhue.find(graph, evenhue.path(k), top=5, diverse=0.8)
    for ax, marked in (found[0].draw(), k), (found.draw(), None):
        ax.figure.canvas.draw()
        boxes = [text.get_bbox_patch().get_window_extent() for text in ax.texts[:marked]]
        assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
        matplotlib.pyplot.close(ax.figure)
