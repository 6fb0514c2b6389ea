"""Running and timing whole processes."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ARBO = ROOT / "target" / "release" / "arbo"

Command = Sequence[str | Path]
Place = tuple[str, int, int]


class Run(NamedTuple):
    seconds: float
    output: bytes


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)


def run(command: Command) -> Run:
    """Exit codes 0 and 1 both mean that a search ran to its end."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 1):
        sys.exit(
            f"{command} ended with {done.returncode}: {done.stderr.decode(errors='replace')[:2000]}"
        )
    return Run(seconds, done.stdout)


def race(commands: Sequence[Command], rounds: int) -> list[Run]:
    """The median time of each command. They take turns, so that noise falls on all alike."""
    results = [[run(command) for command in commands] for _ in range(rounds)]
    return [
        Run(statistics.median(one.seconds for one in runs), runs[0].output)
        for runs in zip(*results)
    ]


def peak_megabytes(command: Command) -> float:
    """A child's peak counts the memory of whoever forked it, so a small fresh process does that."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(run([sys.executable, "-S", "-c", script, *command]).output) / 1024


def stats(command: Command) -> dict[str, str]:
    done = subprocess.run(
        [*command, "--stats"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        check=False,
    )
    return {
        name: value.strip()
        for name, _, value in (line.partition(":") for line in done.stderr.splitlines())
    }


def places(output: bytes) -> set[Place]:
    records = map(json.loads, output.splitlines())
    return {
        (
            os.path.normpath(r["file"]),
            r["range"]["byteOffset"]["start"],
            r["range"]["byteOffset"]["end"],
        )
        for r in records
    }


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
