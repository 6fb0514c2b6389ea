"""Near matches and clones."""

import subprocess
import tempfile
import time
from pathlib import Path

import fetch
from measure import ARBO, Command, heading, peak_megabytes, race, row, run
from queries import LANGUAGES, QUERIES, queries_of

LOCKING = next(query for query in QUERIES if "synchronized" in query.pattern).pattern
JSCPD_PATIENCE_SECONDS = 60


def near(rounds: int) -> bool:
    """The double-checked-locking query at growing distances, then repetitive input."""
    all_same = time_distances(rounds)
    time_repetitive_input(rounds)
    return all_same


def time_distances(rounds: int) -> bool:
    """Returns whether the index and the prefilter leave the output as it is."""
    corpus = fetch.corpus("java")
    run([ARBO, "index", corpus])
    peer = fetch.ast_grep_search("java", LOCKING)
    heading("K", "matches", "no index s", "index s", "ast-grep's exact search s")
    all_same = True
    for distance in (1, 2, 4, 8):
        flags = ["-l", "java", "-e", LOCKING, "--fuzzy", str(distance), "--json"]
        search: Command = [ARBO, *flags, corpus]
        cold, indexed, theirs = race([[*search, "--no-index"], search, peer], rounds)
        unfiltered = run([*search, "--no-index", "--no-prefilter"])
        all_same &= cold.output == indexed.output == unfiltered.output
        times = [f"{one.seconds:.2f}" for one in (cold, indexed, theirs)]
        row(distance, len(cold.output.splitlines()), *times)
    return all_same


def time_repetitive_input(rounds: int) -> None:
    distances = (1, 2, 4, 8, 16)
    heading("calls", *(f"K = {distance}" for distance in distances))
    half = "a, " * 12
    pattern = f"f({half}b, {half})"
    with tempfile.TemporaryDirectory() as folder:
        searches: list[Command] = []
        for distance in distances:
            searches.append([ARBO, pattern, "--fuzzy", str(distance), "-c", folder])
        for count in (10_000, 20_000, 40_000):
            Path(folder, "a.py").write_text(f"f({half}{half})\n" * count)
            runs = race(searches, rounds)
            row(count, *(f"{one.seconds:.2f}" for one in runs))


def jscpd_seconds(language: str) -> str:
    start = time.perf_counter()
    flags = ["--silent", "--format", language]
    command: Command = [fetch.jscpd_binary(), *flags, fetch.corpus(language)]
    try:
        done = subprocess.run(
            command, capture_output=True, check=False, timeout=JSCPD_PATIENCE_SECONDS
        )
    except subprocess.TimeoutExpired:
        return f"over {JSCPD_PATIENCE_SECONDS}"
    cell = f"{time.perf_counter() - start:.1f}"
    if done.returncode != 0:
        cell += f" (exit {done.returncode})"
    return cell


def clones(rounds: int) -> bool:
    """Each corpus, against one search by ast-grep and one default run of jscpd."""
    heading(
        "corpus",
        "groups",
        "s",
        "renamed groups",
        "renamed s",
        "peak MB",
        "index s",
        "ast-grep s",
        "jscpd s",
    )
    all_same = True
    for language in LANGUAGES:
        corpus = fetch.corpus(language)
        run([ARBO, "index", corpus])
        find: Command = [ARBO, "clones", "--json", corpus]
        find_renamed: Command = [*find, "--no-index", "--renamed"]
        peer = fetch.ast_grep_search(language, queries_of(language)[0].pattern)
        commands = [[*find, "--no-index"], find_renamed, find, peer]
        exact, renamed, indexed, theirs = race(commands, rounds)
        all_same &= exact.output == indexed.output
        row(
            language,
            len(exact.output.splitlines()),
            f"{exact.seconds:.1f}",
            len(renamed.output.splitlines()),
            f"{renamed.seconds:.1f}",
            f"{peak_megabytes(find_renamed):.0f}",
            f"{indexed.seconds:.1f}",
            f"{theirs.seconds:.1f}",
            jscpd_seconds(language),
        )
    return all_same
