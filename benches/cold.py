"""Searches without an index: start-up, output, scaling, and what skipping loses."""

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
from typing import NamedTuple

import fetch
from measure import ARBO, ROOT, Command, heading, peak_megabytes, race, row, run
from queries import LANGUAGES, QUERIES, queries_of

SMALL_FILES = {
    "java": "java.base/java/util/Stack.java",
    "python": "django/utils/text.py",
    "rust": "library/core/src/bool.rs",
}
MOST_MATCHES = 3000


class PatternInFile(NamedTuple):
    pattern_index: int
    file: str


JsonLines = dict[PatternInFile, list[bytes]]


def small(rounds: int) -> bool:
    """One small file, and then 100,000 matches in each format."""
    time_small_files(rounds)
    time_formats(rounds)
    return True


def time_small_files(rounds: int) -> None:
    heading("file", "bytes", "slowest query ms", "scan ms")
    for language, name in SMALL_FILES.items():
        path = fetch.corpus(language) / name
        commands: list[Command] = [[ARBO, "scan", path]]
        for query in queries_of(language):
            commands.append([ARBO, "-e", query.pattern, path])
        scan, *searches = race(commands, 20 * rounds)
        slowest = max(one.seconds for one in searches)
        row(
            f"`{path.name}`",
            path.stat().st_size,
            f"{1000 * slowest:.1f}",
            f"{1000 * scan.seconds:.1f}",
        )


def time_formats(rounds: int) -> None:
    formats = ("line", "json", "sarif", "github")
    heading("100,000 matches in 100 files", "counted", *formats)
    text = "".join(f"f({number})\n" for number in range(1000))
    flags = ["--count", *(f"--format={name}" for name in formats)]
    with tempfile.TemporaryDirectory() as folder:
        for index in range(100):
            Path(folder, f"{index}.py").write_text(text)
        runs = race([[ARBO, "f($X)", flag, folder] for flag in flags], rounds)
    row("seconds", *(f"{one.seconds:.2f}" for one in runs))


def scaling(rounds: int) -> bool:
    """One thread against two, and one copy of the java corpus against ten."""
    time_threads(rounds)
    time_copies(rounds)
    return True


def time_threads(rounds: int) -> None:
    ratios = []
    for query in QUERIES:
        flags = ["-l", query.language, "-e", query.pattern, "--json"]
        search: Command = [ARBO, *flags, fetch.corpus(query.language)]
        one, two = race([[*search, "-j1"], [*search, "-j2"]], 3 * rounds)
        ratios.append(one.seconds / two.seconds)
    mean = statistics.geometric_mean(ratios)
    print(
        f"\nTwo threads against one: {mean:.2f} times, "
        f"from {min(ratios):.2f} to {max(ratios):.2f}."
    )


def time_copies(rounds: int) -> None:
    queries = (QUERIES[1], QUERIES[3])
    titles = []
    for query in queries:
        titles += [f"`{query.pattern}` s", "peak MB"]
    heading("copies", *titles)
    with tempfile.TemporaryDirectory() as scratch:
        searches: list[Command] = [
            [ARBO, "-e", query.pattern, "--json", scratch] for query in queries
        ]
        for count in range(1, 11):
            shutil.copytree(fetch.corpus("java"), Path(scratch, str(count)))
            if count not in (1, 10):
                continue
            os.sync()
            cells = []
            for one, search in zip(race(searches, rounds), searches):
                cells += [f"{one.seconds:.2f}", f"{peak_megabytes(search):.0f}"]
            row(count, *cells)


def count_matches(language: str, pattern: str) -> int:
    """A pattern that is refused has no matches."""
    corpus = fetch.corpus(language)
    search: Command = [ARBO, "-l", language, "-e", pattern, "-c", corpus]
    done = subprocess.run(search, capture_output=True, check=False)
    return sum(int(line.rpartition(b":")[2]) for line in done.stdout.splitlines())


def drawn_patterns(language: str, count: int) -> list[str]:
    """Code of the corpus, half of it with holes, that has some matches but not many."""
    sweep = ["cargo", "bench", "--quiet", "--bench", "sweep", "--"]
    nodes = str(4 * count)
    seed = "5"
    draw: Command = [*sweep, language, fetch.corpus(language), nodes, seed, "--list"]
    done = subprocess.run(draw, cwd=ROOT, check=True, stdout=subprocess.PIPE)
    drawn = [json.loads(line) for line in done.stdout.splitlines()]
    distinct = list(dict.fromkeys(drawn))
    patterns: list[str] = []
    for pattern in random.Random(1).sample(distinct, len(distinct)):
        if 0 < count_matches(language, pattern) <= MOST_MATCHES:
            patterns.append(pattern)
        if len(patterns) == count:
            break
    return patterns


def by_pattern_and_file(output: bytes) -> JsonLines:
    """The lines lose the pattern's index, which depends on the other patterns."""
    lines = defaultdict(list)
    for line in output.splitlines():
        record = json.loads(line)
        key = PatternInFile(record["patternIndex"], record["file"])
        lines[key].append(re.sub(rb'"patternIndex":\d+}$', b"", line))
    return lines


def search_one_by_one(search: Command, patterns: list[str]) -> JsonLines:
    found = {}
    for index, pattern in enumerate(patterns):
        output = run([*search, f"--pattern={pattern}"]).output
        for key, lines in by_pattern_and_file(output).items():
            found[PatternInFile(index, key.file)] = lines
    return found


def has_syntax_errors(file: str) -> bool:
    return b"syntax errors" in run([ARBO, "explain", "absent_name", file]).output


def filters_lose_nothing(language: str) -> bool:
    corpus = fetch.corpus(language)
    run([ARBO, "index", corpus])
    patterns = drawn_patterns(language, 200)
    search: Command = [ARBO, "-l", language, "--json", "--no-index", corpus]
    stated = [f"--pattern={pattern}" for pattern in patterns]
    whole = by_pattern_and_file(run([*search, "--no-prefilter", *stated]).output)
    alone = search_one_by_one(search, patterns)
    different = []
    lost = []
    for key in {*whole, *alone}:
        unfiltered = whole.get(key, [])
        filtered = alone.get(key, [])
        if unfiltered == filtered:
            continue
        if has_syntax_errors(key.file):
            lost += [key for line in unfiltered if line not in filtered]
        else:
            different.append(key)
    matches = sum(len(lines) for lines in whole.values())
    row(language, len(patterns), matches, len(different), len(lost))
    for key in {*different, *lost}:
        print("different:", key.file, repr(patterns[key.pattern_index]))
    return not different and not lost


def prefilter(_rounds: int) -> bool:
    """Each pattern alone with the filters, against all at once with --no-prefilter."""
    heading(
        "corpus",
        "patterns",
        "matches",
        "differences in sound files",
        "matches lost in broken files",
    )
    results = [filters_lose_nothing(language) for language in LANGUAGES]
    return all(results)
