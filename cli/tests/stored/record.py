#!/usr/bin/env python3
"""Records what a release stores and prints, for command/release.rs and command/stored.rs.

Usage: record.py EVENHUE FOLDER

FOLDER holds any input files, and jobs in some of counts.txt, runs.txt, commands.txt and
families.txt. Each of these gets a file of records.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

EVENHUE = Path(sys.argv[1]).resolve()
FOLDER = Path(sys.argv[2]).resolve()


def run(arguments: str) -> str:
    command = [EVENHUE, *arguments.split()]
    return subprocess.run(command, check=True, capture_output=True, text=True, cwd=WORK).stdout


def jobs(name: str) -> list[str]:
    return [line for line in (FOLDER / name).read_text().splitlines() if not line.startswith("#")]


def write(name: str, records: Iterable[dict[str, Any]]) -> None:
    (FOLDER / name).write_text("".join(json.dumps(record) + "\n" for record in records))


def members(checkpoint: str) -> int:
    totals = json.loads(checkpoint)["body"]["totals"]
    return sum(int(total["tally"].split()[1], 16) for total in totals)


def checkpoints(arguments: str) -> list[str]:
    """The checkpoints that one run is seen to write, in order. The last is finished."""
    path, seen = WORK / "saved", []
    path.unlink(missing_ok=True)
    command = [EVENHUE, *f"{arguments} --threads 1 --checkpoint saved".split()]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=WORK
    )
    while process.poll() is None:
        if path.exists():
            seen.append(path.read_text())
    return list(dict.fromkeys([*seen, path.read_text()]))


def unfinished_checkpoint(job: str) -> str:
    """Of the checkpoints that a count is seen to write, the nearest to half done."""
    for _ in range(500):
        seen = checkpoints(f"count {job}")
        total = members(seen[-1])
        # An exact search for the lightest copies is a single step.
        started = [text for text in seen if 0 < members(text) < total or members(text) < total == 1]
        if started:
            return min(started, key=lambda text: abs(2 * members(text) - total))
    sys.exit(f"{job}: no unfinished checkpoint was seen")


def middle_checkpoint(job: str) -> str:
    """An unfinished checkpoint of any command. A job of a single step has only its first."""
    seen = max((checkpoints(job) for _ in range(30)), key=len)
    if len(seen) < 2:
        sys.exit(f"{job}: no unfinished checkpoint was seen")
    return seen[(len(seen) - 1) // 2]


def long_run(job: str) -> dict[str, Any]:
    record: dict[str, Any] = {"job": job, "checkpoint": middle_checkpoint(job)}
    if job.startswith("list"):
        return record | {"bytes": (WORK / "list").stat().st_size}
    record["finished"] = (WORK / "saved").read_text()
    record["answer"] = json.loads(run(f"{job} --json"))
    if not job.startswith("sample"):
        record["parts"] = [run(f"{job} --shard {index}/2") for index in range(2)]
    return record


def count(job: str) -> dict[str, Any]:
    record: dict[str, Any] = {"job": job, "answer": json.loads(run(f"count {job} --json"))}
    record["checkpoint"] = unfinished_checkpoint(job)
    if record["answer"].get("asymptotic"):
        subject = " ".join(job.split()[:3])
        record["truth"] = json.loads(run(f"count {subject} --guarantee exact --json"))["estimate"]
    if "sampled" not in job:
        record["parts"] = [run(f"count {job} --shard {index}/2") for index in range(2)]
        if record["answer"].get("weight") is None:
            record["shard_checkpoint"] = unfinished_checkpoint(f"{job} --shard 1/2")
    return record


def family(request: str) -> dict[str, Any]:
    plan = json.loads(run(f"plan {request} --json"))
    members = run(f"emit --family {plan['descriptor']} --members 1..3")
    return {field: plan[field] for field in ["descriptor", "size", "low", "high", "guarantee"]} | {
        "members": members
    }


def flags(command: str) -> dict[str, Any]:
    found = re.findall(r"^ +(-\w|--[\w-]+)( <.*?>)?(.*)", run(f"{command} -h"), re.MULTILINE)
    values = {}
    for flag, _, rest in found:
        listed = re.search(r"\[possible values: (.*?)\]", rest)
        values[flag] = listed[1].split(", ") if listed else []
    return {"command": command, "flags": values}


def command_output(job: str) -> dict[str, Any]:
    return {"job": job, "output": json.loads(run(f"{job} --json"))}


with tempfile.TemporaryDirectory() as scratch:
    WORK = Path(scratch)
    if (FOLDER / "inputs").exists():
        shutil.copytree(FOLDER / "inputs", WORK, dirs_exist_ok=True)
    shutil.copy(Path(__file__).parents[3] / "data/karate.edges", WORK / "karate")
    for kind, recorder in [
        ("counts", count),
        ("runs", long_run),
        ("families", family),
        ("commands", command_output),
    ]:
        if (FOLDER / f"{kind}.txt").exists():
            write(f"{kind}.jsonl", map(recorder, jobs(f"{kind}.txt")))
    if (FOLDER / "commands.txt").exists():
        commands = re.findall(r"^  (?!help|evenhue)(\w+)  ", run("-h"), re.MULTILINE)
        write("flags.jsonl", map(flags, commands))
