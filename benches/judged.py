"""Our trees against those of the real parsers. The comparison itself is in trees/."""

import subprocess
from pathlib import Path

import fetch
from queries import LANGUAGES

RANDOM_PROGRAMS = 100_000


def trees(_rounds: int) -> bool:
    """Each corpus, and random programs of each language."""
    agrees = True
    for language in LANGUAGES:
        for source in (fetch.corpus(language), RANDOM_PROGRAMS):
            command = [
                "cargo",
                "bench",
                "--quiet",
                "--bench",
                "trees",
                "--",
                language,
                str(source),
            ]
            result = subprocess.run(
                command, cwd=Path(__file__).parent.parent, check=False
            )
            agrees &= result.returncode == 0
    return agrees
