"""Times queries with conditions beside GrandIso and FASPAD's solver, in CPU seconds on one thread.

    python python/benches/conditions.py EVENHUE GRAPHS [FASPAD]

EVENHUE is the command, GRAPHS the folder of test graphs, and FASPAD that solver's program. GrandIso
runs if it is installed, and takes minutes. Only its times leave out reading the graph.
"""

import csv
import importlib
import importlib.util
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import networkx as nx

# Each edge is a tail, a head and the first letter of its kind.
TYPED = ["abc bce", "abc bcc cde adc", "abe bce cde dee eae", "abe bce cae cdc dee efe fde"]
KINDS = {"c": "chemical", "e": "electrical"}


def timed(*command: object, source: Path | None = None) -> tuple[str, float]:
    before, text = os.times(), source.read_text() if source else ""
    done = subprocess.run(
        [*map(str, command)], input=text, capture_output=True, text=True, check=True
    )
    after = os.times()
    return done.stdout, sum(after[2:4]) - sum(before[2:4])


def typed_queries(evenhue: str, path: Path) -> None:
    graph: Any = nx.DiGraph()
    for tail, head, _, kind in [*csv.reader(path.read_text().splitlines())][1:]:
        if tail.strip() != head.strip():
            graph.add_edge(tail.strip(), head.strip(), **{kind.strip(): True})
    for query in TYPED:
        edges = [(edge[0], edge[1], KINDS[edge[2]]) for edge in query.split()]
        text = ", ".join(f"({p})-[:{kind}]->({q})" for p, q, kind in edges)
        options = "--edge-labels", "Type", "--guarantee", "exact", "--threads", 1, "--json"
        out, seconds = timed(evenhue, "count", path, "--match", text, *options)
        answer = json.loads(out)
        mappings = int(answer["estimate"]) * int(answer["symmetries"])
        line = f"{answer['k']} vertices, {mappings} mappings: {seconds:.2f}"
        if importlib.util.find_spec("grandiso"):
            motif: Any = nx.DiGraph([(p, q, {kind: True}) for p, q, kind in edges])
            start = time.process_time()
            found = importlib.import_module("grandiso").find_motifs(motif, graph, count_only=True)
            assert found == mappings, found
            line += f", GrandIso {time.process_time() - start:.2f}"
        print(line, flush=True)


def pathways(evenhue: str, path: Path, faspad: str | None, folder: Path) -> None:
    names = sorted({name for line in path.read_text().splitlines() for name in line.split()[:2]})
    drawn = random.Random(1).sample(names, 600)
    files = {
        "from": drawn[:100],
        "to": drawn[100:200],
        "labels": [f"{name} Q{index // 100}" for index, name in enumerate(drawn)],
        "query": [f"Q{position}" for position in range(6)],
        "matches": [f"Q{index // 100} {name} 0" for index, name in enumerate(drawn)],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    os.chdir(folder)

    def compare(title: str, ours: list[object], theirs: list[object]) -> None:
        out, seconds = timed(evenhue, "find", path, "--lightest", "--threads", 1, "--json", *ours)
        line = f"{title}: {seconds:.2f}, best weight {json.loads(out)['matches'][0]['weight']}"
        if faspad:
            out, seconds = timed(faspad, *theirs, source=path)
            line += f"; FASPAD {seconds:.2f}, best weight {out.split()[0]}"
        print(line, flush=True)

    for k in 8, 10, 12:
        diverse = "--from", "@from", "--to", "@to", "--top", 100, "--diverse", 0.7
        compare(f"{k} proteins", ["--path", k, *diverse], ["-i", "from", "-e", "to", "-l", k])
    # FASPAD limits all insertions together, so it may also put several of the five in one gap.
    gaps = "-[*1..2]-".join(f"(:{label})" for label in files["query"])
    insertions = ["-q", "query", "-m", "matches", "-M", 5, "-N", 0, "-n", 1]
    compare("six positions", ["--labels", "labels", "--match", gaps], insertions)


def main(evenhue: str, graphs: str, faspad: str | None = None) -> None:
    evenhue, folder = os.path.abspath(evenhue), Path(graphs).resolve()
    typed_queries(evenhue, folder / "annotated/herm_full_edgelist.csv")
    with tempfile.TemporaryDirectory() as scratch:
        yeast = folder / "published/yeast-interactions.graph"
        pathways(evenhue, yeast, faspad and os.path.abspath(faspad), Path(scratch))


if __name__ == "__main__":
    main(*sys.argv[1:])
