"""Searches without an index: start-up, output, scaling, and that skipping text loses nothing."""

import json
import os
import random
import re
import shutil
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

import fetch
from measure import ARBO, ROOT, Command, heading, peak_megabytes, race, row, run
from queries import LANGUAGES, QUERIES

SMALL_FILES = {
    "java": "java.base/java/util/Stack.java",
    "python": "django/utils/text.py",
    "rust": "library/core/src/bool.rs",
}


def small(rounds: int) -> bool:
    """One small file, and then 100,000 matches in each format."""
    heading("file", "bytes", "slowest query ms", "scan ms")
    for language, name in SMALL_FILES.items():
        path = fetch.corpus(language) / name
        searches: list[Command] = [
            [ARBO, "-e", query.pattern, path] for query in QUERIES if query.language == language
        ]
        scan, *searched = race([[ARBO, "scan", path], *searches], 20 * rounds)
        row(
            f"`{path.name}`",
            path.stat().st_size,
            f"{1000 * max(one.seconds for one in searched):.1f}",
            f"{1000 * scan.seconds:.1f}",
        )
    formats = ("line", "json", "sarif", "github")
    heading("100,000 matches in 100 files", "counted", *formats)
    with tempfile.TemporaryDirectory() as folder:
        for index in range(100):
            Path(folder, f"{index}.py").write_text(
                "".join(f"f({number})\n" for number in range(1000))
            )
        flags = ["--count", *(f"--format={name}" for name in formats)]
        row(
            "seconds",
            *(
                f"{one.seconds:.2f}"
                for one in race([[ARBO, "f($X)", flag, folder] for flag in flags], rounds)
            ),
        )
    return True


def scaling(rounds: int) -> bool:
    """One thread against two, and one copy of the java corpus against ten."""
    ratios = []
    for query in QUERIES:
        search: Command = [
            ARBO,
            "-l",
            query.language,
            "-e",
            query.pattern,
            "--json",
            fetch.corpus(query.language),
        ]
        one, two = race([[*search, "-j1"], [*search, "-j2"]], 3 * rounds)
        ratios.append(one.seconds / two.seconds)
    print(
        f"\nTwo threads against one: {statistics.geometric_mean(ratios):.2f} times, from {min(ratios):.2f} to {max(ratios):.2f}."
    )
    queries = (QUERIES[1], QUERIES[3])
    heading("copies", *(cell for query in queries for cell in (f"`{query.pattern}` s", "peak MB")))
    with tempfile.TemporaryDirectory() as scratch:
        for count in range(1, 11):
            shutil.copytree(fetch.corpus("java"), Path(scratch, str(count)))
            if count in (1, 10):
                os.sync()
                searches: list[Command] = [
                    [ARBO, "-e", query.pattern, "--json", scratch] for query in queries
                ]
                row(
                    count,
                    *(
                        cell
                        for one, search in zip(race(searches, rounds), searches)
                        for cell in (f"{one.seconds:.2f}", f"{peak_megabytes(search):.0f}")
                    ),
                )
    return True


def drawn_patterns(language: str, count: int) -> list[str]:
    """Code of the corpus, half of it with holes, that matches neither nothing nor nearly everything."""
    draw: Command = [
        "cargo",
        "bench",
        "--quiet",
        "--bench",
        "sweep",
        "--",
        language,
        fetch.corpus(language),
        str(4 * count),
        "5",
        "--list",
    ]
    drawn = dict.fromkeys(
        map(
            json.loads,
            subprocess.run(draw, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.splitlines(),
        )
    )
    patterns: list[str] = []
    for pattern in random.Random(1).sample(list(drawn), len(drawn)):
        done = subprocess.run(
            [ARBO, "-l", language, "-e", pattern, "-c", fetch.corpus(language)],
            capture_output=True,
            check=False,
        )
        patterns += [pattern] * (
            0 < sum(int(line.rpartition(b":")[2]) for line in done.stdout.splitlines()) <= 3000
        )
        if len(patterns) == count:
            break
    return patterns


def by_pattern_and_file(output: bytes) -> dict[tuple[int, str], list[bytes]]:
    lines = defaultdict(list)
    for line in output.splitlines():
        record = json.loads(line)
        lines[record["patternIndex"], record["file"]].append(
            re.sub(rb'"patternIndex":\d+}$', b"", line)
        )
    return lines


def prefilter(_rounds: int) -> bool:
    """Each pattern alone with the filters, against one run of them all with --no-prefilter."""
    heading(
        "corpus",
        "patterns",
        "matches",
        "differences in sound files",
        "matches lost in broken files",
    )
    all_same = True
    for language in LANGUAGES:
        corpus = fetch.corpus(language)
        run([ARBO, "index", corpus])
        patterns = drawn_patterns(language, 200)
        search: list[str | Path] = [ARBO, "-l", language, "--json", "--no-index", corpus]
        whole = by_pattern_and_file(
            run([*search, "--no-prefilter", *(f"--pattern={one}" for one in patterns)]).output
        )
        alone = {}
        for index, one in enumerate(patterns):
            output = run([*search, f"--pattern={one}"]).output
            for (_, file), lines in by_pattern_and_file(output).items():
                alone[index, file] = lines
        different = [key for key in {*whole, *alone} if whole.get(key) != alone.get(key)]
        broken = {
            key
            for key in different
            if b"syntax errors" in run([ARBO, "explain", "absent_name", key[1]]).output
        }
        lost = [
            key for key in broken for line in whole.get(key, []) if line not in alone.get(key, [])
        ]
        row(
            language,
            len(patterns),
            sum(map(len, whole.values())),
            len(different) - len(broken),
            len(lost),
        )
        for index, file in {*different} - broken | {*lost}:
            print("different:", file, repr(patterns[index]))
            all_same = False
    return all_same
