"""Counts and copies on random graphs equal those of networkx and igraph."""

import itertools
import math
import random
from collections import Counter

import igraph
import networkx as nx
import pytest
from networkx.algorithms import isomorphism

import evenhue

PATTERNS = [
    [(0, 1), (1, 2), (2, 3)],
    [(0, 1), (1, 2), (2, 0)],
    [(0, 1), (1, 2), (2, 3), (3, 0)],
    [(0, 1), (0, 2), (0, 3), (3, 4)],
    [(0, 1), (1, 2), (2, 0), (2, 3)],
    [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)],
]


def random_graph(seed, vertices=11):
    """Odd seeds give directed graphs. Nodes are tuples, in no order."""
    chance = random.Random(seed)
    graph = nx.gnp_random_graph(vertices, 0.35, seed, directed=bool(seed % 2))
    names = chance.sample(range(100), vertices)
    graph = nx.relabel_nodes(graph, {node: ("node", names[node]) for node in graph})
    for _, _, data in graph.edges(data=True):
        data["weight"] = chance.randrange(-3, 9) or 4
    for _, data in graph.nodes(data=True):
        data["kind"] = chance.choice([1, "1"])
    return graph


def identity(graph, edges):
    return frozenset(edges if graph.is_directed() else map(frozenset, edges))


def copies(graph, pattern, induced=False, **matching):
    kind = isomorphism.DiGraphMatcher if graph.is_directed() else isomorphism.GraphMatcher
    matcher = kind(graph, pattern, **matching)
    maps = (
        matcher.subgraph_isomorphisms_iter() if induced else matcher.subgraph_monomorphisms_iter()
    )
    images = ({small: node for node, small in found.items()} for found in maps)
    return {identity(graph, [(image[p], image[q]) for p, q in pattern.edges]) for image in images}


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_count_list_sample_and_find_agree_with_networkx(seed, induced):
    graph = random_graph(seed)
    for edges in PATTERNS:
        pattern = type(graph)(edges)
        truth = copies(graph, pattern, induced)
        answer = evenhue.count(graph, pattern, induced=induced, guarantee="exact")
        assert (answer.low, answer.estimate, answer.high) == (len(truth),) * 3
        listed = [identity(graph, it.edges) for it in evenhue.list(graph, pattern, induced=induced)]
        assert Counter(listed) == Counter(truth)
        drawn = evenhue.sample(graph, pattern, copies=5, induced=induced, seed=seed)
        assert len(drawn) == (5 if truth else 0)
        found = evenhue.find(graph, pattern, top=3, induced=induced)
        assert len(found) == min(3, len(truth))
        for match in [*drawn, *found]:
            assert identity(graph, match.edges) in truth
            assert match.weight == sum(graph.edges[edge]["weight"] for edge in match.edges)
            assert all(graph.has_edge(match.mapping[p], match.mapping[q]) for p, q in edges)


@pytest.mark.parametrize("seed", range(4))
def test_shares_and_conditions_agree_with_networkx(seed):
    graph = random_graph(seed)
    truth = copies(graph, type(graph)(PATTERNS[0]))
    per_vertex = evenhue.count(graph, evenhue.path(4), per_vertex=True).per_vertex
    assert list(per_vertex) == list(graph)
    for node in graph:
        expected = sum(any(node in edge for edge in copy) for copy in truth)
        assert per_vertex[node] == (expected,) * 3
        assert evenhue.count(graph, evenhue.path(4), through=node).estimate == expected
    per_edge = evenhue.count(graph, evenhue.path(4), per_edge=True).per_edge
    assert len(per_edge) == graph.number_of_edges()
    for edge in graph.edges:
        expected = sum(identity(graph, [edge]) <= copy for copy in truth)
        assert per_edge[edge if graph.is_directed() else edge[::-1]].estimate == expected
        assert evenhue.count(graph, evenhue.path(4), through=edge).estimate == expected


@pytest.mark.parametrize("extreme, best", [("lightest", min), ("heaviest", max)])
@pytest.mark.parametrize("seed", range(4))
def test_weights_agree_with_networkx(seed, extreme, best):
    graph = random_graph(seed)
    truth = copies(graph, type(graph)(PATTERNS[0]))
    weights = [sum(graph.edges[tuple(edge)]["weight"] for edge in copy) for copy in truth]
    answer = evenhue.count(graph, evenhue.path(4), **{extreme: True})
    assert (answer.weight, answer.estimate) == (best(weights), weights.count(best(weights)))
    found = evenhue.find(graph, evenhue.path(4), top=7, **{extreme: True})
    assert [match.weight for match in found] == sorted(weights, reverse=best is max)[:7]


@pytest.mark.parametrize("seed", range(4))
def test_labels_agree_with_networkx(seed):
    graph = random_graph(seed, vertices=14)
    for kinds in itertools.product([1, "1"], repeat=3):
        pattern = nx.path_graph(3, type(graph))
        nx.set_node_attributes(pattern, dict(enumerate(kinds)), "kind")
        truth = copies(graph, pattern, node_match=lambda a, b: a["kind"] == b["kind"])
        assert evenhue.count(graph, pattern, labels="kind").estimate == len(truth)
        labels = dict(graph.nodes(data="kind"))
        assert evenhue.count(graph, evenhue.path(3, kinds), labels=labels).estimate == len(truth)


@pytest.mark.parametrize("guarantee", ["proven", "universal", "sampled"])
def test_intervals_hold_the_cycles_of_networkx(guarantee):
    graph = nx.gnm_random_graph(24, 70, seed=1)
    truth = sum(len(cycle) == 5 for cycle in nx.simple_cycles(graph, length_bound=5))
    answer = evenhue.count(graph, evenhue.cycle(5), guarantee=guarantee, method="color-coding")
    assert answer.guarantee == guarantee
    assert answer.low <= truth <= answer.high and answer.low < answer.high


@pytest.mark.parametrize("k, directed", [(3, False), (4, False), (5, False), (3, True), (4, True)])
def test_a_census_agrees_with_igraph(k, directed):
    graph = igraph.Graph.from_networkx(nx.gnm_random_graph(30, 120, k, directed))
    motifs = enumerate(graph.motifs_randesu(k))
    census = evenhue.census(graph, k, induced=True)
    ours = {igraph.Graph(row.edges, directed=directed).isoclass(): row.estimate for row in census}
    assert ours == {number: count for number, count in motifs if not math.isnan(count)}


def test_orbits_agree_with_networkx():
    graph = random_graph(2, vertices=20)
    orbits = evenhue.census(graph, 4, induced=True, per_vertex=True).orbits
    assert len(orbits.patterns) == 15
    assert {node: counts[0] for node, counts in orbits.items()} == dict(graph.degree)
    assert {node: counts[3] for node, counts in orbits.items()} == nx.triangles(graph)
    assert orbits.to_pandas()[3].to_dict() == nx.triangles(graph)


def test_counts_past_64_bits_are_whole_integers():
    answer = evenhue.count(nx.star_graph(3000), nx.star_graph(9), guarantee="exact")
    assert answer.estimate == math.comb(3000, 9) > 2**64
    assert answer.to_pandas()["estimate"][0] == math.comb(3000, 9)
