"""Results print, convert to pandas and draw."""

import pickle

import matplotlib.pyplot as plt
import networkx as nx
import pytest

import evenhue
from evenhue import cycle, path


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_an_interval_prints_with_its_guarantee(club):
    answer = evenhue.count(club, path(5), method="tree-sampling", through=(0, 1))
    text = repr(answer)
    assert text.startswith("paths of 5 vertices through the edge from 0 to 1: about ")
    assert f"interval   {answer.low:,} to {answer.high:,}\n" in text
    assert "guarantee  sampled, 99% confidence\n" in text


def test_long_tables_print_their_first_rows(club):
    census = evenhue.census(club, 6)
    assert repr(census).splitlines()[-1] == "and 72 more"
    assert census._repr_html_().count("<tr>") == 41
    assert repr(evenhue.sample(club, path(3), copies=100)).endswith("and 60 more")


def test_tables_convert_to_pandas(club):
    club = nx.relabel_nodes(club, lambda node: ("member", node))
    table = evenhue.count(club, cycle(3), per_vertex=True).to_pandas()
    assert dict(zip(table["vertex"], table["estimate"], strict=True)) == nx.triangles(club)
    table = evenhue.count(club, cycle(3), per_edge=True).to_pandas()
    assert list(table) == ["from", "to", "estimate", "low", "high"]
    assert (len(table), table["estimate"].sum(), table["estimate"].dtype) == (78, 135, "int64")
    table = evenhue.list(club, nx.complete_graph("xyz")).to_pandas()
    assert (list(table), len(table)) == (["x", "y", "z", "weight"], 45)
    table = evenhue.census(club, 3).to_pandas().set_index("name")
    assert table.loc["triangle", "estimate"] == 45


def test_a_patterns_node_may_be_called_weight(club):
    table = evenhue.find(club, [("height", "weight")]).to_pandas()
    assert list(table) == ["height", "weight", "weight"]


@pytest.mark.filterwarnings("ignore:.*wider than epsilon")
@pytest.mark.parametrize("directed", [False, True])
def test_a_census_draws_each_pattern_and_its_interval(directed):
    graph = nx.gnm_random_graph(30, 150, seed=1, directed=directed)
    census = evenhue.census(graph, 3 if directed else 4, induced=True, samples=2000)
    figure = census.draw()
    figure.canvas.draw()
    icons, chart = figure.axes
    assert [len(icon.patches) for icon in icons.child_axes] == [len(row.edges) for row in census]
    assert [bar.get_width() for bar in chart.patches] == [row.estimate for row in census]
    highs = [line.get_xdata()[1] for line in chart.lines]
    assert highs and highs == [row.high for row in census if row.low < row.high]
    assert len(census.draw(top=2).axes[1].patches) == 2


@pytest.mark.parametrize("pattern", [path(1), path(2), cycle(6), [(0, 1), (2, 3)]], ids=str)
def test_a_match_draws_itself_among_its_neighbors(club, pattern):
    club = nx.relabel_nodes(club, lambda node: f"${node}_$")
    (match,) = evenhue.find(club, pattern, through="$0_$")
    ax = match.draw(neighbors=8)
    ax.figure.canvas.draw()
    names, k = [text.get_text() for text in ax.texts], len(match.vertices)
    assert tuple(names[:k]) == match.vertices and len(names) == k + 8
    assert {*names[k:]} <= nx.node_boundary(club, match.vertices)
    assert len({text.get_position() for text in ax.texts}) == len(names)
    assert len(pickle.loads(pickle.dumps(match)).draw().texts) == k
