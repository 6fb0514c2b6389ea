"""Our trees and rewrites against the real parsers. See trees/ and migrations/."""

import subprocess
from pathlib import Path

import fetch
from queries import LANGUAGES

RANDOM_PROGRAMS = 100_000
CHANGED_PROGRAMS = 20_000
CHANGED_CORPUS_FILES = 6_000
SEED = 3


def bench(name: str, *arguments: object) -> bool:
    command = ["cargo", "bench", "--quiet", "--bench", name, "--", *map(str, arguments)]
    result = subprocess.run(command, cwd=Path(__file__).parent.parent, check=False)
    return result.returncode == 0


def trees(_rounds: int) -> bool:
    """Each corpus, and random programs of each language."""
    agrees = True
    for language in LANGUAGES:
        for source in (fetch.corpus(language), RANDOM_PROGRAMS):
            agrees &= bench("trees", language, source)
    return agrees


def migrations(_rounds: int) -> bool:
    """Many templates on each corpus, and on random programs of each language."""
    is_right = True
    for language in LANGUAGES:
        corpus = fetch.corpus(language)
        is_right &= bench("migrations", language, corpus, CHANGED_CORPUS_FILES, SEED)
        is_right &= bench("migrations", language, "random", CHANGED_PROGRAMS, SEED)
    return is_right
