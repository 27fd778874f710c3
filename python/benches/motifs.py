"""Times motifs beside gtrieScanner, and counts for many molecules beside igraph, on one thread.

    EVENHUE_GRAPHS=... GTRIESCANNER=... python python/benches/motifs.py [motifs] [molecules] [call]

Both sides' counts are compared. gtrieScanner is stopped after PEER_SECONDS, 60 unless set.
"""

import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np

import evenhue

# The nulls for k = 3, 4 and 5.
NETWORKS = {"celegans-neural": (100, 20, 2), "power": (100, 100, 40), "yeast-ppi": (50, 5, 1)}
COPIES_OF_MUTAG = 16


def timed(work: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    """The least CPU time of three runs, and the outcome."""
    times = []
    for _ in range(3):
        start = time.process_time()
        outcome = work(*arguments, **options)
        times.append(time.process_time() - start)
        if times[-1] > 1:
            break
    return min(times), outcome


def scanner(edges: Any, directed: bool, k: int, nulls: int) -> tuple[float, list[int] | None]:
    """Its CPU time, and the counts unless it was stopped. It makes 3 swaps for each arc."""
    limit = int(os.environ.get("PEER_SECONDS", "60"))
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "graph"), edges + 1, fmt="%d")
        options = f"-s {k} -m esu -g graph -f simple -r {nulls} -o out {'-d' if directed else '-u'}"
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run(
            [os.path.abspath(os.environ["GTRIESCANNER"]), *options.split()],
            cwd=folder,
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        if done.returncode:
            assert seconds > 0.9 * limit, done.stderr
            return seconds, None
        counts = re.findall(r"^[01]+ +(\d+) \|", Path(folder, "out").read_text(), re.MULTILINE)
        return seconds, sorted(map(int, counts))


def motifs(graphs: Path) -> None:
    ratios = []
    for name, all_nulls in NETWORKS.items():
        file, directed = graphs / "plain" / f"{name}.edges", name == "celegans-neural"
        edges = np.loadtxt(file, dtype=int, usecols=(0, 1))
        for k, nulls in zip((3, 4, 5), all_nulls, strict=True):
            options = {"nulls": nulls, "directed": directed, "guarantee": "exact", "threads": 1}
            own, found = timed(evenhue.motifs, file, k, **options)
            assert found.swaps >= (3 if directed else 6), found.swaps
            peer, counts = scanner(edges, directed, k, nulls)
            assert counts in (None, sorted(row.count for row in found if row.count))
            ratios.append(peer / own)
            print(
                f"{name}, k = {k}, {nulls} nulls of {found.swaps:.1f} swaps for each edge: "
                f"{own:.3f} s, gtrieScanner {'over ' * (counts is None)}{peer:.3f} s, "
                f"{ratios[-1]:.1f} times",
                flush=True,
            )
    print(f"geometric mean: {statistics.geometric_mean(ratios):.1f} times")


def cycles_by_igraph(molecules: list[Any]) -> list[Any]:
    tables = []
    for molecule in molecules:
        table = np.zeros((molecule.vcount(), 6), np.uint64)
        for cycle in molecule.simple_cycles(min=3, max=8):
            table[list(cycle), len(cycle) - 3] += 1
        tables.append(table)
    return tables


def molecules(graphs: Path) -> None:
    stem = graphs / "annotated" / "MUTAG" / "MUTAG"
    arcs = np.loadtxt(f"{stem}_A.txt", dtype=int, delimiter=",") - 1
    owners = np.loadtxt(f"{stem}_graph_indicator.txt", dtype=int)
    whole = igraph.Graph(arcs.tolist()).simplify()
    some = [whole.subgraph(np.flatnonzero(owners == it).tolist()) for it in np.unique(owners)]
    some *= COPIES_OF_MUTAG

    def show(work: str, own: float, peer: float) -> None:
        each = 1e6 / len(some)
        print(f"{work}: {own * each:.1f} µs for each molecule, igraph {peer * each:.1f} µs")

    cycles = [evenhue.cycle(k) for k in range(3, 9)]
    own, tables = timed(evenhue.features, some, cycles, per="vertex", threads=1)
    peer, expected = timed(cycles_by_igraph, some)
    assert all(map(np.array_equal, tables, expected))
    show("cycles of 3 to 8 vertices at each vertex", own, peer)

    own, table = timed(evenhue.features, some, 5, induced=True, threads=1)
    peer, expected = timed(lambda: [molecule.motifs_randesu(5) for molecule in some])
    classes = [int(row.ids["igraph"]) for row in evenhue.census(some[0], 5)]
    assert np.array_equal(table, np.array(expected)[:, classes])
    show("induced census of 5", own, peer)


def call(_: Path) -> None:
    """It runs on any release, so that two can be compared."""
    source, calls = nx.gnm_random_graph(30, 45, seed=1), 200

    def repeat(graph: Any, pattern: Any) -> None:
        for _ in range(calls):
            evenhue.count(graph, pattern)

    for kind, graph in ("networkx", source), ("Graph", evenhue.Graph(source)):
        for pattern in evenhue.cycle(3), evenhue.cycle(6), evenhue.path(5):
            print(
                f"count({kind}, {pattern}): {timed(repeat, graph, pattern)[0] / calls * 1e6:.0f} µs"
            )


if __name__ == "__main__":
    warnings.simplefilter("ignore", evenhue.Notice)
    for part in motifs, molecules, call:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part(Path(os.environ["EVENHUE_GRAPHS"]))
