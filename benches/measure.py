"""Running and timing whole processes."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ARBO = ROOT / "target" / "release" / "arbo"
LONGEST_MESSAGE = 2000

Command = Sequence[str | Path]
Record = dict[str, Any]


class Place(NamedTuple):
    """A range of bytes in a file."""

    file: str
    start: int
    end: int


class Run(NamedTuple):
    seconds: float
    output: bytes


def build() -> None:
    command = ["cargo", "build", "--release", "--locked", "--quiet"]
    subprocess.run(command, cwd=ROOT, check=True)


def run(command: Command) -> Run:
    """Exit codes 0 and 1 both mean that a search ran to its end."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 1):
        said = done.stderr.decode(errors="replace")[:LONGEST_MESSAGE]
        sys.exit(f"{command} ended with {done.returncode}: {said}")
    return Run(seconds, done.stdout)


def race(commands: Sequence[Command], rounds: int) -> list[Run]:
    """The median time of each command. They take turns, so noise falls on all alike."""
    runs_by_command: list[list[Run]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, runs in zip(commands, runs_by_command):
            runs.append(run(command))
    medians = []
    for runs in runs_by_command:
        seconds = statistics.median(one.seconds for one in runs)
        medians.append(Run(seconds, runs[0].output))
    return medians


def peak_megabytes(command: Command) -> float:
    """A child's peak counts its parent's memory, so a small fresh process forks it."""
    script = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    kilobytes = int(run([sys.executable, "-S", "-c", script, *command]).output)
    return kilobytes / 1024


def stats(command: Command) -> dict[str, str]:
    done = subprocess.run(
        [*command, "--stats"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        check=False,
    )
    rows = {}
    for line in done.stderr.splitlines():
        name, _, value = line.partition(":")
        rows[name] = value.strip()
    return rows


def median_rate(runs: Sequence[dict[str, str]]) -> float:
    """Million symbols a second, from the `stats` of several runs."""
    rates = [float(one["symbols a second"].split()[0]) for one in runs]
    return statistics.median(rates)


def records(output: bytes) -> list[Record]:
    return [json.loads(line) for line in output.splitlines()]


def place_of(record: Record) -> Place:
    offsets = record["range"]["byteOffset"]
    return Place(record["file"], offsets["start"], offsets["end"])


def places(output: bytes) -> set[Place]:
    """The places of the matches, with their paths spelled alike for every tool."""
    found = set()
    for record in records(output):
        place = place_of(record)
        found.add(place._replace(file=os.path.normpath(place.file)))
    return found


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
