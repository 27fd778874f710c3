"""Times how long the installed package's work goes on after Ctrl-C, at several moments of each job.

It watches the process's threads, so it needs Linux.
"""

import argparse
import os
import signal
import tempfile
import threading
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

import evenhue
from evenhue import census, count, cycle, find, path, sample

SECONDS_BEFORE_CTRL_C = (0.1, 0.4, 1.2)


def threads() -> int:
    return len(os.listdir("/proc/self/task"))


def delays(work: Callable[[], object], seconds: float) -> tuple[float, float] | None:
    """The seconds from Ctrl-C to the exception and to the end of the work, if that still ran."""
    before, sent = threads(), []

    def send() -> None:
        sent.append(time.monotonic())
        os.kill(os.getpid(), signal.SIGINT)

    timer = threading.Timer(seconds, send)
    timer.start()
    try:
        work()
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:
        raised = time.monotonic()
        while threads() > before:
            time.sleep(0.002)
        return raised - sent[0], time.monotonic() - sent[0]
    return None


def jobs(edges: int, scratch: Path) -> dict[str, Callable[[], object]]:
    random = np.random.default_rng(0)
    ends = (random.random((edges, 2)) ** 2 * edges / 10).astype(np.int64)
    rows = np.column_stack([ends, random.integers(1, 4, edges)])
    large, arcs = evenhue.Graph(rows), evenhue.Graph(ends, directed=True)
    dense = nx.gnp_random_graph(600, 0.5, seed=1)
    nx.set_edge_attributes(dense, 1, "weight")
    two_sided = nx.complete_bipartite_graph(7, 60)
    two_sided.add_edge(0, 1)
    file = scratch / "graph.dot"
    file.write_text("graph {\n" + "".join(f"a{u} -- a{v}\n" for u, v in ends.tolist()) + "}\n")
    long: dict[str, Any] = {"force": True}
    colored: dict[str, Any] = {"colorings": 10**6, **long}
    return {
        "Reading a file": lambda: evenhue.Graph(file),
        "Search": lambda: count(dense, path(12), method="search", **long),
        "Search, directed": lambda: count(arcs, cycle(9), guarantee="exact", **long),
        "Branch and bound": lambda: count(dense, cycle(9), lightest=True, **long),
        "Formula": lambda: count(dense, nx.circular_ladder_graph(4), method="formula", **long),
        "Planning a formula": lambda: count(dense, path(12), method="formula", **long),
        "Walk bounds": lambda: count(large, path(10), guarantee="proven", epsilon=0.01, **long),
        "Tree sampling": lambda: count(large, cycle(12), guarantee="sampled", epsilon=1e-3, **long),
        "Colorings of trees": lambda: count(large, path(12), **colored),
        "Colorings of cycles": lambda: count(large, cycle(8), **colored),
        "Colorings with weights": lambda: count(large, path(8), lightest=True, **colored),
        "Colorings of other patterns": lambda: count(dense, nx.diamond_graph(), **colored),
        "Exact census": lambda: census(dense, 6, guarantee="exact", **long),
        "Orbits": lambda: census(large, 5, per_vertex=True, **long),
        "Sampled census": lambda: census(large, 8, induced=True, samples=10**12, **long),
        "Census of trees": lambda: census(arcs, 12, trees=True, **long),
        "Find": lambda: find(two_sided, cycle(15), guarantee="exact"),
        "Find by colorings": lambda: find(large, cycle(9), lightest=True, guarantee="proven"),
        "List": lambda: sum(1 for _ in evenhue.list(dense, cycle(16), induced=True)),
        "Sample": lambda: sample(dense, cycle(16), 10, induced=True),
        "Verify": lambda: evenhue.Family.balanced(1000, 7, 0.25).verify(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10**6, help="of the large graphs")
    parser.add_argument("--only", default="", help="the start of the names of the jobs to time")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", evenhue.Notice)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    print("| Job | Raises, s | Work ends, s |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, work in jobs(arguments.edges, Path(scratch)).items():
            if name.startswith(arguments.only):
                runs = filter(None, (delays(work, wait) for wait in SECONDS_BEFORE_CTRL_C))
                worst = (f"{max(column):.2f} |" for column in zip(*runs, strict=True))
                print(f"| {name} |", *worst, flush=True)


if __name__ == "__main__":
    main()
