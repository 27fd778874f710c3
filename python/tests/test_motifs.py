"""Null graphs, motifs, pattern ids, orbits of edges, and the charts of them."""

import collections
import itertools

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import pytest

import evenhue

pytestmark = pytest.mark.filterwarnings("ignore:.*no adjusted p-value")


@pytest.fixture
def arcs():
    return nx.gnm_random_graph(30, 170, seed=1, directed=True)


def test_each_triad_answers_to_its_code_and_its_ids(arcs):
    census, expected = evenhue.census(arcs, 3, induced=True), nx.triadic_census(arcs)
    codes = [code for code in expected if code not in ("003", "012", "102")]
    assert {code: census[code].estimate for code in codes} == {it: expected[it] for it in codes}
    assert census["id38"] is census["igraph7"] is census["feed-forward loop"] is census["030T"]
    # FANMOD does not always take the least matrix.
    assert census["id140"] is census["id98"] is census["030C"]
    with pytest.raises(KeyError, match="id38"):
        census["id1"]


@pytest.mark.parametrize(
    ("k", "directed"), [(3, True), (4, True), (4, False), (5, False), (6, False)]
)
def test_ids_are_those_of_igraph_and_networkx(k, directed):
    census = evenhue.census(nx.empty_graph(1, nx.DiGraph if directed else nx.Graph), k)
    for row in census:
        assert int(row.ids["igraph"]) == igraph.Graph(row.edges, directed=directed).isoclass()
        if not directed:
            decoded = nx.from_graph6_bytes(row.ids["graph6"].encode())
            assert sorted(decoded.edges) == row.edges
    if not directed:
        assert census[nx.to_graph6_bytes(nx.star_graph(k - 1))[10:-1].decode()].name


def test_a_row_is_a_pattern_with_its_direction_and_labels(club, arcs):
    for graph, labels in (arcs, {node: node % 2 for node in arcs}), (club, "club"), (arcs, None):
        census = evenhue.census(graph, 3, induced=True, labels=labels)
        for row in census:
            assert evenhue.count(graph, row, induced=True, labels=labels).estimate == row.estimate
    assert {row.labels for row in evenhue.census(club, 2, labels="club")} == set(
        itertools.combinations_with_replacement(["Mr. Hi", "Officer"], 2)
    )


def test_the_orbits_of_edges_hold_the_triangles(club):
    orbits = evenhue.census(club, 4, induced=True, per_edge=True).edge_orbits
    assert orbits.to_pandas().shape == (78, 12)
    for tail, head in club.edges:
        assert orbits[head, tail][1] == len(club[tail].keys() & club[head].keys())


def test_the_orbits_of_edges_have_orcas_numbers(club):
    # The line of `orca edge 5` for this edge.
    line = (
        "14 5 20 38 47 2 4 4 65 5 5 5 51 134 31 76 201 96 2 39 165 11 16 18 78 24 0 199 7 8 12 "
        "22 4 3 33 62 1 20 1 8 25 7 1 2 0 12 9 3 1 0 5 58 2 0 0 8 0 1 2 0 0 12 5 0 0 0 2 2 "
    )
    orbits = evenhue.census(club, 5, induced=True, per_edge=True).edge_orbits
    assert orbits[0, 2] == tuple(map(int, line.split()))


def test_null_graphs_keep_what_they_say(arcs, club):
    def mutual(graph):
        return collections.Counter(u for u, v in graph.edges if graph.has_edge(v, u))

    null, loose = (nx.DiGraph(evenhue.shuffle(arcs, keep=it)) for it in ("mutual", "degrees"))
    for graph in null, loose:
        assert dict(graph.in_degree) == dict(arcs.in_degree)
        assert dict(graph.out_degree) == dict(arcs.out_degree)
    assert mutual(null) == mutual(arcs) != mutual(loose)

    women = nx.davis_southern_women_graph()
    assert {women.nodes[first]["bipartite"] for first, _ in evenhue.shuffle(women)} == {0}
    across = [
        (u, v)
        for u, v in evenhue.shuffle(club, labels="club")
        if club.nodes[u]["club"] != club.nodes[v]["club"]
    ]
    assert len(across) == 11


def test_motifs_are_the_commands_whatever_the_threads(karate, command):
    found = evenhue.motifs(karate, 4, nulls=50, seed=3, threads=3)
    printed = command("motifs", karate, "-k", 4, "--nulls", 50, "--seed", 3, "--threads", 1)
    assert [(row.z, row.p_over) for row in found] == [
        (row["z"], row["p_over"]) for row in printed["patterns"]
    ]
    assert found.to_pandas()["z"].dtype == float and "50 null graphs" in repr(found)


def test_a_graph_that_cannot_be_shuffled_and_estimates_are_noted(club):
    with pytest.warns(evenhue.Notice, match="hardly be shuffled"):
        star = evenhue.motifs(nx.star_graph(6), 3, nulls=40)
    assert (star["3-path"].z, star["3-path"].p_over, star["3-path"].p_under) == (None, 1, 1)
    with pytest.warns(evenhue.Notice, match="only estimated"):
        assert evenhue.motifs(club, 4, nulls=5, samples=1000).guarantee == "sampled"


def test_networks_are_overlaid_on_the_callers_axes(club):
    _, (left, right) = plt.subplots(1, 2)
    for name, graph in ("club", club), ("novel", nx.les_miserables_graph()):
        census = evenhue.census(graph, 4, induced=True)
        assert census.draw(left, label=name, shares=True) is left.figure
        found = evenhue.motifs(graph, 4, nulls=20)
        found.draw(right, label=name)
    left.figure.canvas.draw()
    assert sum(bar.get_width() for bar in left.patches) == pytest.approx(2)
    assert left.get_xlim()[0] == min(bar.get_width() for bar in left.patches) / 2
    assert list(right.lines[-1].get_ydata()) == [row.profile for row in found]
    for ax in left, right:
        assert [text.get_text() for text in ax.get_legend().texts] == ["club", "novel"]
        assert len(ax.child_axes[0].child_axes) == 6 and len(ax.child_axes) == 1
    with pytest.raises(ValueError, match="draw on others"):
        census.draw(left)
