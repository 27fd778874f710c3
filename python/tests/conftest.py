import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

os.environ["MPLBACKEND"] = "Agg"

ROOT = Path(__file__).parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def karate():
    return ROOT / "data" / "karate.edges"


@pytest.fixture
def club():
    return nx.karate_club_graph()


@pytest.fixture
def run():
    """Runs the command that came with the package."""

    def run(*arguments):
        command = [Path(sys.executable).with_name("evenhue"), *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, timeout=120)

    return run


@pytest.fixture
def command(run):
    """The command's answer, from its JSON."""

    def command(*arguments):
        done = run(*arguments, "--json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return command


@pytest.fixture
def write_edges(tmp_path):
    def write(edges, name="graph.edges"):
        path = tmp_path / name
        path.write_text("".join(" ".join(map(str, edge)) + "\n" for edge in edges))
        return path

    return write
