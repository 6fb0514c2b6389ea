"""What the benchmark searches for."""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

SUFFIXES = {"java": ".java", "python": ".py", "rust": ".rs"}
LANGUAGES = list(SUFFIXES)


class Query(NamedTuple):
    language: str
    pattern: str
    rarest_word: str


QUERIES = [
    Query("java", "Objects.requireNonNull($X)", "requireNonNull"),
    Query("java", "Thread.currentThread().interrupt()", "currentThread"),
    Query("java", "$A.equals($A)", "equals"),
    Query("java", "$X == $X", "=="),
    Query(
        "java",
        "if ($V == null) { synchronized ($L) { if ($V == null) { $$$B } } }",
        "synchronized",
    ),
    Query("java", "$S.size() == 0", "size"),
    Query("python", "isinstance($X, $T)", "isinstance"),
    Query("python", "len($X) == 0", "len"),
    Query("python", "$X == $X", "=="),
    Query("python", "subprocess.run($$$A)", "subprocess"),
    Query("rust", "$X.unwrap()", "unwrap"),
    Query("rust", "$X.iter().map($F).collect()", "collect"),
    Query("rust", "$X = $X + $Y", "+"),
    Query("rust", "mem::transmute($X)", "transmute"),
]


def queries_of(language: str) -> list[Query]:
    return [query for query in QUERIES if query.language == language]


FORMS = ["$R.{}($A)", "$R.{}($A, $B)", "$R.{}() == null", "$R.{}($A, $A)"]


def many_patterns(folder: Path, count: int) -> list[str]:
    """The commonest method names in a folder of Java, each in the four forms."""
    calls: Counter[str] = Counter()
    for path in sorted(folder.rglob("*.java")):
        calls.update(re.findall(r"\.([a-z]\w*)\(", path.read_text(errors="replace")))
    patterns = []
    for name, _ in calls.most_common(count):
        patterns += [form.format(name) for form in FORMS]
    return patterns[:count]
