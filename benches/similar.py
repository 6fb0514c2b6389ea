"""Near matches and clones."""

import json
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path

import fetch
from measure import ARBO, Command, heading, peak_megabytes, race, row, run
from queries import LANGUAGES, QUERIES, SUFFIXES

LOCKING = next(query for query in QUERIES if "synchronized" in query.pattern).pattern


def near(rounds: int) -> bool:
    """The double-checked-locking query at growing distances, then growing and repetitive input."""
    corpus = fetch.corpus("java")
    run([ARBO, "index", corpus])
    peer: Command = [
        fetch.ast_grep_binary(),
        "run",
        "-l",
        "java",
        "-p",
        LOCKING,
        "--json=stream",
        corpus,
    ]
    heading("K", "matches", "no index s", "index s", "ast-grep's exact search s")
    all_same = True
    for distance in (1, 2, 4, 8):
        search: Command = [
            ARBO,
            "-l",
            "java",
            "-e",
            LOCKING,
            "--fuzzy",
            str(distance),
            "--json",
            corpus,
        ]
        cold, indexed, theirs = race([[*search, "--no-index"], search, peer], rounds)
        all_same &= (
            cold.output == indexed.output == run([*search, "--no-index", "--no-prefilter"]).output
        )
        row(
            distance,
            len(cold.output.splitlines()),
            *(f"{one.seconds:.2f}" for one in (cold, indexed, theirs)),
        )
    distances = (1, 2, 4, 8, 16)
    heading("calls", *(f"K = {distance}" for distance in distances))
    with tempfile.TemporaryDirectory() as folder:
        for count in (10_000, 20_000, 40_000):
            Path(folder, "a.py").write_text(f"f({'a, ' * 24})\n" * count)
            searches: list[Command] = [
                [ARBO, f"f({'a, ' * 12}b, {'a, ' * 12})", "--fuzzy", str(one), "-c", folder]
                for one in distances
            ]
            row(count, *(f"{one.seconds:.2f}" for one in race(searches, rounds)))
    return all_same


def jscpd_seconds(language: str) -> str:
    start = time.perf_counter()
    command: Command = [
        fetch.jscpd_binary(),
        "--silent",
        "--format",
        language,
        fetch.corpus(language),
    ]
    try:
        code = subprocess.run(command, capture_output=True, check=False, timeout=60).returncode
    except subprocess.TimeoutExpired:
        return "over 60"
    return f"{time.perf_counter() - start:.1f}" + (f" (exit {code})" if code else "")


def clones(rounds: int) -> bool:
    """Each corpus, against one search by ast-grep, and once against jscpd with its defaults."""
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
        corpus, query = (
            fetch.corpus(language),
            next(query for query in QUERIES if query.language == language),
        )
        run([ARBO, "index", corpus])
        find: Command = [ARBO, "clones", "--json", corpus]
        peer: Command = [
            fetch.ast_grep_binary(),
            "run",
            "-l",
            language,
            "-p",
            query.pattern,
            "--json=stream",
            corpus,
        ]
        exact, renamed, indexed, theirs = race(
            [[*find, "--no-index"], [*find, "--no-index", "--renamed"], find, peer], rounds
        )
        all_same &= exact.output == indexed.output
        counted = [
            cell
            for one in (exact, renamed)
            for cell in (len(one.output.splitlines()), f"{one.seconds:.1f}")
        ]
        peak = peak_megabytes([*find, "--no-index", "--renamed"])
        row(
            language,
            *counted,
            f"{peak:.0f}",
            f"{indexed.seconds:.1f}",
            f"{theirs.seconds:.1f}",
            jscpd_seconds(language),
        )
    return all_same


FUNCTIONS = {"java": "method_declaration", "python": "function_definition", "rust": "function_item"}
NAMES = {
    "java": "identifier, type_identifier",
    "python": "identifier",
    "rust": "identifier, type_identifier, field_identifier, shorthand_field_identifier",
}
# Among a Rust macro's tokens the parser takes these for names.
KEYWORDS = (b"dyn", b"else", b"extern", b"in", b"move", b"ref")
Span = tuple[int, int]


def nodes(language: str, kinds: str, path: Path) -> list[tuple[str, Span]]:
    """By ast-grep, so that what is planted does not depend on arbo."""
    rule = json.dumps({"id": "r", "language": language, "rule": {"kind": kinds}})
    records = map(
        json.loads,
        run(
            [fetch.ast_grep_binary(), "scan", "--inline-rules", rule, "--json=stream", path]
        ).output.splitlines(),
    )
    return sorted(
        (r["file"], (r["range"]["byteOffset"]["start"], r["range"]["byteOffset"]["end"]))
        for r in records
    )


def disguised(language: str, path: Path, span: Span, renames: bool) -> bytes:
    """The function with comments, blank lines and spaces added, and perhaps with other names."""
    source, comment = path.read_bytes(), b"#" if language == "python" else b"//"
    names = [
        name for _, name in nodes(language, NAMES[language], path) if span[0] <= name[0] < span[1]
    ]
    pieces, copied = [], span[0]
    for start, end in names:
        before, name = source[copied:start], source[start:end]
        is_renamed = renames and name not in KEYWORDS
        pieces += [
            re.sub(rb"([({:;])\n( *)\Z", rb"\1  " + comment + rb" planted\n\n\2", before),
            name,
            b"_copy" * is_renamed,
        ]
        pieces.append(b" " * source[end:].startswith((b",", b")")))
        copied = end
    text = b"".join(pieces) + source[copied : span[1]]
    indentation = source[source.rfind(b"\n", 0, span[0]) + 1 : span[0]]
    opening, closing = {
        "java": (b"class Planted {\n", b"\n}"),
        "python": (b"class Planted:\n" * bool(indentation), b""),
        "rust": (b"", b""),
    }[language]
    return opening + indentation + text + closing + b"\n"


def planted(_rounds: int) -> bool:
    """100 functions of each corpus are copied to files of their own. A group must hold both whole."""
    heading("corpus", "found with other layout and comments", "found with other names too")
    all_found = True
    for language in LANGUAGES:
        functions = [
            (Path(file), span)
            for file, span in nodes(language, FUNCTIONS[language], fetch.corpus(language))
            if span[1] - span[0] < 4000
        ]
        random.Random(1).shuffle(functions)
        chosen: list[tuple[Path, tuple[int, int]]] = []
        while len(chosen) < 100:
            path, (start, end) = functions.pop()
            names = (
                sum(start <= name[0] < end for _, name in nodes(language, "identifier", path))
                if end - start > 600
                else 0
            )
            chosen += [(path, (start, end))] * (names >= 40 and not nodes(language, "ERROR", path))
        counts = []
        for flags in ([], ["--renamed"]):
            with tempfile.TemporaryDirectory() as folder:
                for number, (path, span) in enumerate(chosen):
                    Path(folder, f"{number}{SUFFIXES[language]}").write_bytes(
                        disguised(language, path, span, bool(flags))
                    )
                groups = [
                    json.loads(line)["members"]
                    for line in run(
                        [ARBO, "clones", "--json", *flags, fetch.corpus(language), folder]
                    ).output.splitlines()
                ]
            pairs = {
                (copy["file"], one["file"], *one["range"]["byteOffset"].values())
                for members in groups
                for copy in members
                if copy["file"].startswith(folder)
                for one in members
            }
            is_found = [
                any(
                    copy == f"{folder}/{number}{SUFFIXES[language]}"
                    and file == str(path)
                    and first <= start
                    and source_end(path, end) <= last
                    for copy, file, first, last in pairs
                )
                for number, (path, (start, end)) in enumerate(chosen)
            ]
            counts.append(sum(is_found))
            for (path, span), _ in filter(lambda pair: not pair[1], zip(chosen, is_found)):
                print("not found:", *flags, path, span)
        all_found &= counts == [100, 100]
        row(language, *counts)
    return all_found


def source_end(path: Path, end: int) -> int:
    """The parser counts the comments after a Python function's last statement as part of it."""
    return len(re.sub(rb"(\s*#[^\n]*)+\Z", b"", path.read_bytes()[:end][-4000:])) + max(
        0, end - 4000
    )
