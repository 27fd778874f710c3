"""Times the installed package beside the command, the C stream, networkx and igraph.

Every figure is CPU time on one thread, at the best of several rounds, and every count is checked
against the other side's. It needs SciPy, networkx, igraph and a C compiler.
"""

import argparse
import functools
import json
import math
import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
from scipy import sparse

import evenhue

ROOT = Path(__file__).parents[2]


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(work: Callable[[], Any], rounds: int = 3) -> tuple[float, Any]:
    best = math.inf
    for _ in range(rounds):
        start = cpu_seconds()
        value = work()
        best = min(best, cpu_seconds() - start)
    return best, value


def output(*command: object) -> str:
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True
    ).stdout


def build() -> tuple[Path, Path]:
    """Builds the command, and the C library with only its families."""
    cargo = ["cargo", "--quiet"]
    subprocess.run([*cargo, "build", "--release", "-p", "evenhue-cli"], cwd=ROOT, check=True)
    library = "rustc --release -p evenhue-ffi --crate-type staticlib --no-default-features"
    subprocess.run([*cargo, *library.split(), "-F", "std,large-catalog"], cwd=ROOT, check=True)
    target = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
    return target / "evenhue", target / "libevenhue_ffi.a"


def beside_the_command(command: Path, scratch: Path) -> None:
    vertices, edges = 100_000, 1_000_000
    ends = np.sort(np.random.default_rng(0).integers(vertices, size=(edges * 2, 2)), axis=1)
    ends = np.unique(ends[ends[:, 0] < ends[:, 1]], axis=0)
    ends = ends[np.sort(np.random.default_rng(1).permutation(len(ends))[:edges])]
    half = sparse.coo_array((np.ones(edges), ends.T.astype(np.int32)), shape=(vertices, vertices))
    matrix = (half + half.T).tocsr()
    # The file numbers its vertices as the matrix does, so that both draw the same samples.
    file = scratch / "graph.mtx"
    heading = f"%%MatrixMarket matrix coordinate pattern symmetric\n{vertices} {vertices} {edges}"
    np.savetxt(file, ends[:, ::-1] + 1, "%d", header=heading, comments="")

    print("\n| Job | Command, s | Matrix, s | Ratio |\n|---|--:|--:|--:|")
    jobs: list[tuple[str, int, dict[str, Any]]] = [
        ("path", 2, {}),
        ("cycle", 3, {}),
        ("cycle", 5, {"guarantee": "exact"}),
        ("path", 8, {"guarantee": "sampled"}),
    ]
    for shape, k, options in jobs:
        flags = [f"--{shape}={k}", *(f"--{name}={value}" for name, value in options.items())]
        theirs, text = timed(
            functools.partial(output, command, "count", file, *flags, "--threads=1", "--json")
        )
        pattern = evenhue.Pattern(shape, k)
        ours, answer = timed(
            functools.partial(evenhue.count, matrix, pattern, threads=1, **options)
        )
        assert answer.estimate == int(json.loads(text)["estimate"])
        print(f"| `{' '.join(flags)}` | {theirs:.3f} | {ours:.3f} | {ours / theirs:.2f} |")


def beside_the_stream(library: Path, scratch: Path) -> None:
    stream, source = scratch / "stream", ROOT / "python/benches/stream.c"
    links = ["-lm", "-lpthread", "-ldl"]
    output("cc", "-O2", f"-I{ROOT / 'include'}", "-o", stream, source, library, *links)
    n, lengths = 10_000, (16, 64, 1000, 10_000)
    families = {
        "k = 4, ε = 0.25": evenhue.Family.balanced(n, 4, 0.25),
        "k = 6, ε = 0.25": evenhue.Family.balanced(n, 6, 0.25),
        "k = 7, perfect": evenhue.Family.perfect(n, 7),
        "k = 8, universal": evenhue.Family.balanced(n, 8, 0.25, guarantee="universal"),
    }

    def walk(family: evenhue.Family, members: int, length: int) -> None:
        for start in range(0, members, length):
            family[start : min(start + length, members)]

    print("\n| Family | Stream, colors per ns |", *(f"Slices of {it:,} |" for it in lengths))
    print("|---|" + "--:|" * (1 + len(lengths)))
    for name, family in families.items():
        members = min(len(family), 20_000)
        speed = max(float(output(stream, family.descriptor, n, members)) for _ in range(5))
        times = (timed(functools.partial(walk, family, members, it))[0] for it in lengths)
        shares = (f"{n * members / seconds / 1e9 / speed:.2f} |" for seconds in times)
        print(f"| {name} | {speed:.1f} |", *shares)


def beside_the_libraries() -> None:
    graph = nx.powerlaw_cluster_graph(200, 4, 0.3, seed=1)
    other = igraph.Graph.from_networkx(graph)

    def cycles(k: int) -> list[Callable[[], Any] | None]:
        return [
            lambda: evenhue.count(graph, evenhue.cycle(k), guarantee="exact", threads=1).estimate,
            lambda: sum(len(it) == k for it in nx.simple_cycles(graph, length_bound=k)),
            lambda: len(other.simple_cycles(min=k, max=k)),
        ]

    def census(k: int) -> list[Callable[[], Any] | None]:
        return [
            lambda: sorted(it.estimate for it in evenhue.census(graph, k, induced=True, threads=1)),
            None,
            lambda: sorted(it for it in other.motifs_randesu(k) if not math.isnan(it)),
        ]

    jobs: dict[str, list[Callable[[], Any] | None]] = {
        "Triangles": [
            cycles(3)[0],
            lambda: sum(nx.triangles(graph).values()) // 3,
            lambda: len(other.list_triangles()),
        ],
        "5-cycles": cycles(5),
        "4-vertex paths": [
            lambda: evenhue.count(graph, evenhue.path(4), guarantee="exact", threads=1).estimate,
            lambda: sum(
                len(path) == 4
                for start in graph
                for path in nx.all_simple_paths(graph, start, range(start), cutoff=3)
            ),
            lambda: other.count_subisomorphisms_vf2(igraph.Graph.Ring(4, circular=False)) // 2,
        ],
        "Induced census, k = 4": census(4),
        "Induced census, k = 5": census(5),
    }
    print("\n| Count | evenhue, ms | networkx | igraph |\n|---|--:|--:|--:|")
    for name, (count, *peers) in jobs.items():
        assert count is not None
        ours, expected = timed(count)
        ratios = []
        for peer in peers:
            theirs, value = timed(peer, 5 if name == "Triangles" else 1) if peer else (0, expected)
            assert value == expected
            ratios.append(f"{theirs / ours:,.{2 if theirs < 10 * ours else 0}f} |" if peer else "|")
        print(f"| {name} | {ours * 1e3:.1f} |", *ratios)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--built",
        nargs=2,
        type=Path,
        metavar=("COMMAND", "LIBRARY"),
        help="a release build of the command and of libevenhue_ffi.a [default: build them]",
    )
    command, library = parser.parse_args().built or build()
    with tempfile.TemporaryDirectory() as scratch:
        beside_the_command(command, Path(scratch))
        beside_the_stream(library, Path(scratch))
    beside_the_libraries()


if __name__ == "__main__":
    main()
