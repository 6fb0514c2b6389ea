"""Disguised copies of real functions, which a search for clones must find."""

import json
import random
import re
import tempfile
from collections import defaultdict
from pathlib import Path

import fetch
from measure import ARBO, Command, Place, heading, place_of, records, row, run
from queries import LANGUAGES, SUFFIXES

FUNCTIONS = {
    "java": "method_declaration",
    "python": "function_definition",
    "rust": "function_item",
}
NAMES = {
    "java": "identifier, type_identifier",
    "python": "identifier",
    "rust": "identifier, type_identifier, field_identifier, shorthand_field_identifier",
}
# Among a Rust macro's tokens the parser takes these for names.
KEYWORDS = (b"dyn", b"else", b"extern", b"in", b"move", b"ref")
COPIES = 100
# A function is chosen if its length is between these, and it has enough names.
SHORT_BYTES = 600
LONG_BYTES = 4000
LEAST_NAMES = 40


def nodes(language: str, kinds: str, path: Path) -> list[Place]:
    """They come from ast-grep, so that what is planted does not depend on arbo."""
    rule = json.dumps({"id": "r", "language": language, "rule": {"kind": kinds}})
    flags = ["--inline-rules", rule, "--json=stream"]
    output = run([fetch.ast_grep_binary(), "scan", *flags, path]).output
    return sorted(place_of(record) for record in records(output))


def nodes_inside(language: str, kinds: str, function: Place) -> list[Place]:
    in_file = nodes(language, kinds, Path(function.file))
    return [node for node in in_file if function.start <= node.start < function.end]


def is_suitable(language: str, function: Place) -> bool:
    if function.end - function.start <= SHORT_BYTES:
        return False
    if len(nodes_inside(language, "identifier", function)) < LEAST_NAMES:
        return False
    return not nodes(language, "ERROR", Path(function.file))


def choose_functions(language: str) -> list[Place]:
    functions = nodes(language, FUNCTIONS[language], fetch.corpus(language))
    candidates = [one for one in functions if one.end - one.start < LONG_BYTES]
    random.Random(1).shuffle(candidates)
    chosen: list[Place] = []
    while len(chosen) < COPIES:
        function = candidates.pop()
        if is_suitable(language, function):
            chosen.append(function)
    return chosen


def as_file(language: str, indentation: bytes, function: bytes) -> bytes:
    text = indentation + function + b"\n"
    if language == "java":
        return b"class Planted {\n" + text + b"}\n"
    if language == "python" and indentation:
        return b"class Planted:\n" + text
    return text


def disguised(language: str, function: Place, *, renames: bool) -> bytes:
    """The function with comments, blank lines and spaces added, and perhaps renamed."""
    source = Path(function.file).read_bytes()
    comment = b"#" if language == "python" else b"//"
    line_break = rb"([({:;])\n( *)\Z"
    commented_break = rb"\1  " + comment + rb" planted\n\n\2"
    text = b""
    copied = function.start
    for place in nodes_inside(language, NAMES[language], function):
        text += re.sub(line_break, commented_break, source[copied : place.start])
        name = source[place.start : place.end]
        text += name
        if renames and name not in KEYWORDS:
            text += b"_copy"
        if source.startswith((b",", b")"), place.end):
            text += b" "
        copied = place.end
    text += source[copied : function.end]
    line_start = source.rfind(b"\n", 0, function.start) + 1
    return as_file(language, source[line_start : function.start], text)


def end_of_code(function: Place) -> int:
    """The parser takes the comments after a Python function for a part of it."""
    start = max(0, function.end - LONG_BYTES)
    tail = Path(function.file).read_bytes()[start : function.end]
    return start + len(re.sub(rb"(\s*#[^\n]*)+\Z", b"", tail))


def covers(member: Place, function: Place) -> bool:
    return (
        member.file == function.file
        and member.start <= function.start
        and end_of_code(function) <= member.end
    )


def clones_by_file(output: bytes) -> dict[str, list[Place]]:
    """By file, the members of all groups that have a member in that file."""
    clones: dict[str, list[Place]] = defaultdict(list)
    for group in records(output):
        members = [place_of(member) for member in group["members"]]
        for file in {member.file for member in members}:
            clones[file] += members
    return clones


def count_found(language: str, functions: list[Place], *, renames: bool) -> int:
    flags = ["--renamed"] if renames else []
    with tempfile.TemporaryDirectory() as folder:
        copies = []
        for number, function in enumerate(functions):
            copy = Path(folder, f"{number}{SUFFIXES[language]}")
            copy.write_bytes(disguised(language, function, renames=renames))
            copies.append(copy)
        corpus = fetch.corpus(language)
        find: Command = [ARBO, "clones", "--json", *flags, corpus, folder]
        clones = clones_by_file(run(find).output)
    found = 0
    for function, copy in zip(functions, copies):
        if any(covers(member, function) for member in clones[str(copy)]):
            found += 1
        else:
            print("not found:", *flags, function.file, (function.start, function.end))
    return found


def planted(_rounds: int) -> bool:
    """100 functions of each corpus are copied to files of their own.

    A group must hold both whole.
    """
    heading(
        "corpus", "found with other layout and comments", "found with other names too"
    )
    all_found = True
    for language in LANGUAGES:
        functions = choose_functions(language)
        with_layout = count_found(language, functions, renames=False)
        with_names = count_found(language, functions, renames=True)
        all_found &= with_layout == with_names == COPIES
        row(language, with_layout, with_names)
    return all_found
