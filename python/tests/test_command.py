"""The wheel's command works, and the package's answers and messages equal its own."""

import re

import networkx as nx
import pandas as pd
import pytest

import evenhue


def flags(options):
    return [
        word
        for name, value in options.items()
        for word in ["--" + name.replace("_", "-"), value][: 1 if value is True else 2]
    ]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"guarantee": "proven"},
        {"guarantee": "proven", "method": "color-coding", "epsilon": 0.5},
        {"guarantee": "universal", "seed": 3},
        {"guarantee": "sampled", "seed": 5, "confidence": 0.9},
        {"method": "tree-sampling", "induced": True},
        {"colorings": 40, "colors": 7},
        {"directed": True, "through": 2},
    ],
    ids=str,
)
def test_counts_equal_the_commands(command, write_edges, options):
    edges = list(nx.gnm_random_graph(30, 90, seed=4).edges)
    path = write_edges(edges)
    expected = command("count", path, "--path", 5, *flags(options))
    for graph in path, str(path), edges, pd.DataFrame(edges):
        answer = evenhue.count(graph, evenhue.path(5), **options)
        for field in "estimate", "low", "high", "colorings", "samples":
            assert type(getattr(answer, field)) is int
            assert getattr(answer, field) == int(expected[field])
        for field in "guarantee", "method", "confidence", "descriptor", "asymptotic":
            assert getattr(answer, field) == expected[field]


def test_copies_equal_the_commands(run, command, karate):
    def vertices(matches):
        return [list(match.vertices) for match in matches]

    def printed(*arguments):
        return [match["vertices"] for match in command(*arguments)["matches"]]

    found = evenhue.find(karate, evenhue.path(5), top=4, sources=0, targets=["32", "33"])
    assert vertices(found) == printed(
        "find", karate, "--path", 5, "--top", 4, "--from", 0, "--to", "32,33"
    )
    drawn = evenhue.sample(karate, evenhue.cycle(5), copies=20, seed=9)
    assert vertices(drawn) == printed("sample", karate, "--cycle", 5, "--copies", 20, "--seed", 9)
    lines = run("list", karate, "--path", 5).stdout.splitlines()
    assert vertices(evenhue.list(karate, evenhue.path(5))) == [line.split("\t") for line in lines]


@pytest.mark.filterwarnings("ignore:.*wider than epsilon")
@pytest.mark.parametrize(
    "options", [{"induced": True, "per_vertex": True}, {"trees": True}, {"samples": 9000}], ids=str
)
def test_a_census_equals_the_commands(command, karate, options):
    expected = command("census", karate, "-k", 5, *flags(options))
    census = evenhue.census(karate, 5, **options)
    for row, theirs in zip(census, expected["patterns"], strict=True):
        assert [list(edge) for edge in row.edges] == theirs["edges"]
        for field in "name", "estimate", "low", "high", "guarantee":
            assert str(getattr(row, field)) == str(theirs[field])
    orbits = {row["vertex"]: tuple(map(int, row["counts"])) for row in expected.get("orbits", [])}
    assert dict(census.orbits or {}) == orbits


def test_a_family_equals_the_commands(run, command):
    family = evenhue.Family.balanced(n=40, k=4, epsilon=0.25)
    plan = command("plan", "-n", 40, "-k", 4, "--epsilon", 0.25)
    assert (family.descriptor, len(family)) == (plan["descriptor"], int(plan["size"]))
    assert family.hits == (int(plan["low"]), int(plan["high"]))
    for order, members in ("index", slice(None)), ("spread", family.spread()):
        lines = run("emit", "--family", family.descriptor, "--order", order).stdout.splitlines()
        assert family[members].tolist() == [list(map(int, line.split())) for line in lines]
    assert family.c_source() == run("emit", "--family", family.descriptor, "--format", "c").stdout


@pytest.mark.parametrize(
    "text, options, error",
    [
        (None, {}, FileNotFoundError),
        ("a b\nb c\n", {"lightest": True}, ValueError),
        ("a b\nb c\n", {"colorings": 3, "guarantee": "exact"}, ValueError),
        ("a b\nb c\n", {"per_vertex": True, "per_edge": True}, ValueError),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 9\n", {}, ValueError),
    ],
)
def test_errors_have_the_commands_message(run, tmp_path, text, options, error):
    path = tmp_path / "graph"
    if text:
        path.write_text(text)
    done = run("count", path, "--path", 3, *flags(options))
    with pytest.raises(error) as raised:
        evenhue.count(path, evenhue.path(3), **options)
    assert done.returncode != 0
    # Only the spelling of options differs.
    words = re.compile(r"--[\w-]+( sampled)?|\w+=(True|\"sampled\")?")
    assert words.sub("", done.stderr).endswith(words.sub("", f"error: {raised.value}\n"))


def test_flags_in_a_message_are_spelled_for_python(club):
    with pytest.raises(ValueError) as raised:
        evenhue.count(club, evenhue.path(3), per_vertex=True, per_edge=True)
    assert str(raised.value).startswith("per_vertex=True and per_edge=True are two tables")
    with pytest.raises(ValueError, match='drop it, or pass guarantee="sampled"'):
        evenhue.count(club, evenhue.path(3), colorings=3, guarantee="exact")


def test_the_command_has_its_version_and_exit_statuses(run):
    assert run("--version").stdout.split() == ["evenhue", evenhue.__version__]
    assert run("count", "--no-such-flag").returncode == 2
