"""What the index costs and gives to rules, and the engines against each other."""

import os
import shutil
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import fetch
from measure import ARBO, Command, heading, median_rate, peak_megabytes, row, run, stats
from queries import LANGUAGES, SUFFIXES, many_patterns

# A build waits for files that changed this instant, which is not to be timed.
SETTLING_SECONDS = 3


class BuildCost(NamedTuple):
    seconds: float
    peak_megabytes: float
    stored_megabytes: float


def megabytes(files: list[Path]) -> float:
    return sum(path.stat().st_size for path in files) / 1e6


def build_index(folder: Path) -> BuildCost:
    """Builds an index from nothing."""
    cache = Path(os.environ["ARBO_CACHE_DIR"])
    shutil.rmtree(cache, ignore_errors=True)
    start = time.perf_counter()
    peak = peak_megabytes([ARBO, "index", folder])
    seconds = time.perf_counter() - start
    stored = [path for path in cache.rglob("*") if path.is_file()]
    return BuildCost(seconds, peak, megabytes(stored))


def update_seconds(folder: Path, files: list[Path]) -> float:
    """The time of an update after ten files have changed."""
    step = len(files) // 10
    for path in files[::step][:10]:
        path.write_bytes(path.read_bytes() + b"\n")
    time.sleep(SETTLING_SECONDS)
    return run([ARBO, "index", folder]).seconds


def index(_rounds: int) -> bool:
    """Building and updating, on a copy of each corpus; a scan with and without it."""
    heading(
        "corpus",
        "source MB",
        "index MB",
        "build s",
        "peak MB",
        "update s",
        "scan s",
        "scan, no index s",
        "output",
    )
    all_same = True
    for language in LANGUAGES:
        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(scratch, language)
            shutil.copytree(fetch.corpus(language), copy)
            files = sorted(copy.rglob("*" + SUFFIXES[language]))
            time.sleep(SETTLING_SECONDS)
            cost = build_index(copy)
            update = update_seconds(copy, files)
            scan: Command = [ARBO, "scan", "--json", copy]
            with_index = run(scan)
            without = run([*scan, "--no-index"])
            source = megabytes(files)
        is_same = with_index.output == without.output
        all_same &= is_same
        row(
            language,
            f"{source:.0f}",
            f"{cost.stored_megabytes:.0f}",
            f"{cost.seconds:.1f}",
            f"{cost.peak_megabytes:.0f}",
            f"{update:.2f}",
            f"{with_index.seconds:.2f}",
            f"{without.seconds:.2f}",
            "same" if is_same else "DIFFERENT",
        )
    return all_same


def copies(_rounds: int) -> bool:
    """Building over one copy of the java corpus, and over ten."""
    heading("copies", "build s", "peak MB", "index MB")
    with tempfile.TemporaryDirectory() as scratch:
        for count in range(1, 11):
            shutil.copytree(fetch.corpus("java"), Path(scratch, str(count)))
            if count in (1, 10):
                time.sleep(SETTLING_SECONDS)
                cost = build_index(Path(scratch))
                row(count, *(f"{figure:.0f}" for figure in cost))
    return True


def engines(rounds: int) -> bool:
    """Million symbols a second, on one core, over java.base's java/util."""
    folder = fetch.corpus("java") / "java.base" / "java" / "util"
    kinds = {
        "a name": ["modCount"],
        "no holes": ["Thread.currentThread().interrupt()"],
        "one hole": ["Objects.requireNonNull($X)"],
        "long, with holes": [
            "if ($A != $B) throw new ConcurrentModificationException();"
        ],
        "fixed shape, short": ["modCount++;"],
        "fixed shape, with holes": ["$A[$I] = $B[$J];"],
        "fixed shape, long": ["i < 0 || i >= size"],
        "a repeated hole": ["$X == $X"],
        "a run": ["$X.add($$$)"],
        "100 patterns": many_patterns(folder, 100),
    }
    names = ("pda", "subtree", "forward", "backward", "auto")
    heading("patterns", *names)
    all_same = True
    for kind, patterns in kinds.items():
        command: list[str | Path] = [ARBO, "-l", "java"]
        for pattern in patterns:
            command += ["-e", pattern]
        command += ["-j1", "--no-prefilter", "--no-index", "-c", folder]
        cells = []
        counts = set()
        for name in names:
            runs = [stats([*command, "--engine", name]) for _ in range(rounds)]
            cell = f"{median_rate(runs):.0f}"
            if runs[0]["engine"] != name:
                cell += f" ({runs[0]['engine']})"
            cells.append(cell)
            counts.add(runs[0]["reported"])
        all_same &= len(counts) == 1
        title = kind
        if len(patterns) == 1:
            title += f": `{patterns[0]}`".replace("|", r"\|")
        row(title, *cells)
    return all_same
