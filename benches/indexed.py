"""What the index costs and gives to rules, and the engines against each other."""

import os
import shutil
import statistics
import tempfile
import time
from pathlib import Path

import fetch
from measure import ARBO, Command, heading, peak_megabytes, row, run, stats
from queries import LANGUAGES, SUFFIXES, many_patterns


def build_index(folder: Path) -> tuple[float, float, float]:
    """Seconds, peak megabytes and megabytes on disk, from nothing."""
    cache = Path(os.environ["ARBO_CACHE_DIR"])
    shutil.rmtree(cache, ignore_errors=True)
    start = time.perf_counter()
    peak = peak_megabytes([ARBO, "index", folder])
    return (
        time.perf_counter() - start,
        peak,
        sum(path.stat().st_size for path in cache.rglob("*") if path.is_file()) / 1e6,
    )


def update_seconds(folder: Path, files: list[Path]) -> float:
    for path in files[:: len(files) // 10][:10]:
        path.write_bytes(path.read_bytes() + b"\n")
    time.sleep(3)  # An update waits for files that changed this instant.
    return run([ARBO, "index", folder]).seconds


def index(_rounds: int) -> bool:
    """Building and updating, on a copy of each corpus; and the built-in rules with and without it."""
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
            copy = Path(shutil.copytree(fetch.corpus(language), Path(scratch, language)))
            files = sorted(copy.rglob("*" + SUFFIXES[language]))
            time.sleep(3)
            seconds, peak, size = build_index(copy)
            update = update_seconds(copy, files)
            scan: Command = [ARBO, "scan", "--json", copy]
            with_index, without = run(scan), run([*scan, "--no-index"])
            source = sum(path.stat().st_size for path in files) / 1e6
        all_same &= (is_same := with_index.output == without.output)
        times = (f"{one:.2f}" for one in (update, with_index.seconds, without.seconds))
        row(
            language,
            f"{source:.0f}",
            f"{size:.0f}",
            f"{seconds:.1f}",
            f"{peak:.0f}",
            *times,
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
                time.sleep(3)
                row(count, *(f"{figure:.0f}" for figure in build_index(Path(scratch))))
    return True


def engines(rounds: int) -> bool:
    """Million symbols a second, on one core, over every file of java.base's java/util."""
    folder = fetch.corpus("java") / "java.base" / "java" / "util"
    kinds = {
        "a name": ["modCount"],
        "no holes": ["Thread.currentThread().interrupt()"],
        "one hole": ["Objects.requireNonNull($X)"],
        "long, with holes": ["if ($A != $B) throw new ConcurrentModificationException();"],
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
        stated = [flag for pattern in patterns for flag in ("-e", pattern)]
        command: Command = [
            ARBO,
            "-l",
            "java",
            *stated,
            "-j1",
            "--no-prefilter",
            "--no-index",
            "-c",
            folder,
        ]
        cells, counts = [], set()
        for name in names:
            runs = [stats([*command, "--engine", name]) for _ in range(rounds)]
            rate = statistics.median(float(one["symbols a second"].split()[0]) for one in runs)
            cells.append(
                f"{rate:.0f}" + ("" if runs[0]["engine"] == name else f" ({runs[0]['engine']})")
            )
            counts.add(runs[0]["reported"])
        all_same &= len(counts) == 1
        row(kind + (f": `{patterns[0]}`".replace("|", r"\|") if len(patterns) == 1 else ""), *cells)
    return all_same
