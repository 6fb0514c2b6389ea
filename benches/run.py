#!/usr/bin/env python3
"""Builds arbo, fetches the corpora and the peers, and prints ratios and match counts as
Markdown.

It ends with 1 if an answer is wrong.
"""

import argparse
import ast
import os
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import fetch
from cold import prefilter, scaling, small
from editor import editor
from indexed import copies, engines, index
from judged import migrations, trees
from measure import (
    ARBO,
    Command,
    Place,
    build,
    heading,
    median_rate,
    peak_megabytes,
    places,
    race,
    row,
    run,
    stats,
)
from planting import planted
from queries import LANGUAGES, QUERIES, Query, many_patterns, queries_of
from rewrites import rewrites
from rules import differential, many, sarif, semgrep
from similar import clones, near


def search(query: Query, *flags: str) -> Command:
    stated = ["-l", query.language, "-e", query.pattern]
    return [ARBO, *stated, "--json", *flags, fetch.corpus(query.language)]


def cold_search(query: Query, *flags: str) -> Command:
    return search(query, *flags, "--no-index")


def ripgrep_search(query: Query) -> Command:
    file_type = query.language.replace("python", "py")
    flags = ["--json", "-t", file_type, "-F", query.rarest_word]
    return [fetch.ripgrep_binary(), *flags, fetch.corpus(query.language)]


def speed(rounds: int) -> bool:
    """The 14 queries without an index and with one, against ast-grep and ripgrep."""
    for language in LANGUAGES:
        run([ARBO, "index", fetch.corpus(language)])
    heading(
        "corpus",
        "pattern",
        "matches",
        "ast-grep's",
        "no index s",
        "index s",
        "ast-grep s",
        "ripgrep s",
    )
    cold_ratios = []
    indexed_ratios = []
    missed = set()
    all_same = True
    for query in QUERIES:
        commands = [
            cold_search(query),
            search(query),
            fetch.ast_grep_search(query.language, query.pattern),
            ripgrep_search(query),
        ]
        ours, indexed, theirs, grep = race(commands, rounds)
        own = places(ours.output)
        other = places(theirs.output)
        cold_ratios.append(theirs.seconds / ours.seconds)
        indexed_ratios.append(theirs.seconds / indexed.seconds)
        missed |= {place for place in other - own if not is_comparison_chain(place)}
        all_same &= ours.output == indexed.output
        times = [f"{one.seconds:.3f}" for one in (ours, indexed, theirs, grep)]
        row(query.language, f"`{query.pattern}`", len(own), len(other), *times)
    cold = statistics.geometric_mean(cold_ratios)
    warm = statistics.geometric_mean(indexed_ratios)
    print(
        f"\nGeometric mean: {cold:.1f} times ast-grep's speed, "
        f"and {warm:.1f} with an index."
    )
    print("The index changes no byte." if all_same else "The index CHANGES the output.")
    for place in sorted(missed):
        print("unexplained: only ast-grep finds", *place)
    return all_same and not missed


def hints(rounds: int) -> bool:
    """The 14 queries in the line format with their note, against JSON and `--loose`."""
    heading("corpus", "pattern", "matches", "loose", "JSON s", "with hints s", "ratio")
    ratios = []
    all_agree = True
    for query in QUERIES:
        as_json = cold_search(query)
        hinted = [word for word in as_json if word != "--json"]
        plain, noted = race([as_json, hinted], rounds)
        usual = places(plain.output)
        loose = places(run(cold_search(query, "--loose")).output)
        all_agree &= usual <= loose
        all_agree &= noted.output == run([*hinted, "--no-hints"]).output
        ratios.append(noted.seconds / plain.seconds)
        times = [f"{one.seconds:.3f}" for one in (plain, noted)]
        counts = [len(usual), len(loose)]
        row(query.language, f"`{query.pattern}`", *counts, *times, f"{ratios[-1]:.2f}")
    mean = statistics.geometric_mean(ratios)
    print(f"\nHints take {mean:.2f} times as long, and at most {max(ratios):.2f}.")
    print("They change no byte." if all_agree else "The answers DIFFER.")
    return all_agree


def is_comparison_chain(place: Place) -> bool:
    """ast-grep finds `a == a` in Python's `a == a == b`. Here a list is never free."""
    if not place.file.endswith(".py"):
        return False
    code = Path(place.file).read_bytes()[place.start : place.end]
    node = ast.parse(b"(" + code + b")", mode="eval").body
    return isinstance(node, ast.Compare) and len(node.ops) > 1


def sameness(_rounds: int) -> bool:
    """Flags that must not change a byte of the output."""
    heading("corpus", "pattern", "--no-prefilter", "-j1", "shards of 3")
    all_same = True
    for query in QUERIES:
        whole = run(cold_search(query, "-j2")).output
        shards = []
        for part in (1, 2, 3):
            shard = run(cold_search(query, "--shard", f"{part}/3"))
            shards += shard.output.splitlines()
        same = [
            run(cold_search(query, "--no-prefilter")).output == whole,
            run(cold_search(query, "-j1")).output == whole,
            sorted(shards) == sorted(whole.splitlines()),
        ]
        all_same &= all(same)
        cells = ["same" if is_same else "DIFFERENT" for is_same in same]
        row(query.language, f"`{query.pattern}`", *cells)
    return all_same


def automaton(rounds: int) -> bool:
    """The automaton alone, on one core, over every file of java.base."""
    base = fetch.corpus("java") / "java.base"
    heading(
        "patterns",
        "states",
        "active, mean",
        "active, greatest",
        "accepted",
        "reported",
        "million symbols a second",
    )
    names = (
        "automaton states",
        "active states, mean",
        "active states, greatest",
        "accepted",
        "reported",
    )
    flags = ["-j1", "--no-prefilter", "--no-index", "--engine", "pda", "-c"]
    for count in (1, 151, 1000):
        with tempfile.TemporaryDirectory() as folder:
            patterns = Path(folder, "patterns")
            patterns.write_text("\n".join(many_patterns(base, count)))
            command: Command = [ARBO, "-l", "java", "-f", patterns, *flags, base]
            runs = [stats(command) for _ in range(rounds)]
        figures = [runs[0][name] for name in names]
        row(count, *figures, f"{median_rate(runs):.0f}")
    return True


def memory(_rounds: int) -> bool:
    """The greatest peak among each corpus's queries."""
    heading("corpus", "peak MB")
    for language in LANGUAGES:
        peaks = [peak_megabytes(cold_search(query)) for query in queries_of(language)]
        row(language, f"{max(peaks):.0f}")
    return True


PARTS: dict[str, Callable[[int], bool]] = {
    part.__name__: part
    for part in (
        speed,
        hints,
        small,
        scaling,
        sameness,
        prefilter,
        automaton,
        engines,
        memory,
        index,
        copies,
        near,
        clones,
        planted,
        editor,
        rewrites,
        differential,
        many,
        semgrep,
        sarif,
        trees,
        migrations,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"any of {', '.join(PARTS)}; all by default",
    )
    parser.add_argument(
        "--rounds",
        type=int,
        default=3,
        help="runs of each command, of which the median counts",
    )
    arguments = parser.parse_args()
    unknown = set(arguments.parts) - set(PARTS)
    if unknown:
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    build()
    results = []
    for name in arguments.parts or PARTS:
        # No part sees the user's indexes, or another part's.
        with tempfile.TemporaryDirectory() as cache:
            os.environ["ARBO_CACHE_DIR"] = str(Path(cache, "indexes"))
            results.append(PARTS[name](arguments.rounds))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
