#!/usr/bin/env python3
"""Builds arbo, fetches the corpora and the peers, and prints ratios and match counts as Markdown.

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
from measure import (
    ARBO,
    Command,
    Place,
    build,
    heading,
    peak_megabytes,
    places,
    race,
    row,
    run,
    stats,
)
from queries import LANGUAGES, QUERIES, Query, many_patterns
from rewrites import rewrites
from rules import differential, many, sarif, semgrep
from similar import clones, near, planted


def search(query: Query, *flags: str, indexed: bool = False) -> Command:
    flags += () if indexed else ("--no-index",)
    return [
        ARBO,
        "-l",
        query.language,
        "-e",
        query.pattern,
        "--json",
        *flags,
        fetch.corpus(query.language),
    ]


def speed(rounds: int) -> bool:
    """The 14 queries without an index and with one, against ast-grep, and ripgrep on the rarest word."""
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
    ratios, missed, all_same = [], set(), True
    for query in QUERIES:
        corpus = fetch.corpus(query.language)
        peer: Command = [
            fetch.ast_grep_binary(),
            "run",
            "-l",
            query.language,
            "-p",
            query.pattern,
            "--json=stream",
            corpus,
        ]
        floor: Command = [
            fetch.ripgrep_binary(),
            "--json",
            "-t",
            query.language.replace("python", "py"),
            "-F",
            query.rarest_word,
            corpus,
        ]
        ours, indexed, theirs, grep = race(
            [search(query), search(query, indexed=True), peer, floor], rounds
        )
        own, other = places(ours.output), places(theirs.output)
        ratios.append((theirs.seconds / ours.seconds, theirs.seconds / indexed.seconds))
        missed |= {place for place in other - own if not is_comparison_chain(place)}
        all_same &= ours.output == indexed.output
        times = (f"{one.seconds:.3f}" for one in (ours, indexed, theirs, grep))
        row(query.language, f"`{query.pattern}`", len(own), len(other), *times)
    cold, warm = map(statistics.geometric_mean, zip(*ratios))
    print(f"\nGeometric mean: {cold:.1f} times ast-grep's speed, and {warm:.1f} with an index.")
    print("The index changes no byte." if all_same else "The index CHANGES the output.")
    for place in sorted(missed):
        print("unexplained: only ast-grep finds", *place)
    return all_same and not missed


def is_comparison_chain(place: Place) -> bool:
    """ast-grep finds `a == a` in Python's `a == a == b`. Here a list is never free."""
    path, start, end = place
    if not path.endswith(".py"):
        return False
    node = ast.parse(b"(" + Path(path).read_bytes()[start:end] + b")", mode="eval").body
    return isinstance(node, ast.Compare) and len(node.ops) > 1


def sameness(_rounds: int) -> bool:
    """Flags that must not change a byte of the output."""
    heading("corpus", "pattern", "--no-prefilter", "-j1", "shards of 3")
    all_same = True
    for query in QUERIES:
        whole = run(search(query, "-j2")).output
        shards = [
            line
            for part in (1, 2, 3)
            for line in run(search(query, "--shard", f"{part}/3")).output.splitlines()
        ]
        same = [run(search(query, flag)).output == whole for flag in ("--no-prefilter", "-j1")]
        same.append(sorted(shards) == sorted(whole.splitlines()))
        all_same &= all(same)
        row(query.language, f"`{query.pattern}`", *("same" if one else "DIFFERENT" for one in same))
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
    for count in (1, 151, 1000):
        with tempfile.TemporaryDirectory() as folder:
            patterns = Path(folder, "patterns")
            patterns.write_text("\n".join(many_patterns(base, count)))
            runs = [
                stats(
                    [
                        ARBO,
                        "-l",
                        "java",
                        "-f",
                        patterns,
                        "-j1",
                        "--no-prefilter",
                        "--no-index",
                        "--engine",
                        "pda",
                        "-c",
                        base,
                    ]
                )
                for _ in range(rounds)
            ]
        rate = statistics.median(float(one["symbols a second"].split()[0]) for one in runs)
        names = (
            "automaton states",
            "active states, mean",
            "active states, greatest",
            "accepted",
            "reported",
        )
        row(count, *(runs[0][name] for name in names), f"{rate:.0f}")
    return True


def memory(_rounds: int) -> bool:
    """The greatest peak among each corpus's queries."""
    heading("corpus", "peak MB")
    for language in LANGUAGES:
        row(
            language,
            f"{max(peak_megabytes(search(query)) for query in QUERIES if query.language == language):.0f}",
        )
    return True


PARTS: dict[str, Callable[[int], bool]] = {
    part.__name__: part
    for part in (
        speed,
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
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default"
    )
    parser.add_argument(
        "--rounds", type=int, default=3, help="runs of each command, of which the median counts"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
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
