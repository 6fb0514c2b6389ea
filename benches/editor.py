"""How long the language server takes from an edit to its diagnostics."""

import json
import random
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any, NamedTuple

import fetch
from measure import ARBO, heading, row
from queries import LANGUAGES, SUFFIXES

WANTED_LINES = 5000
FEW_ASSIGNMENTS = 200


class Position(NamedTuple):
    line: int
    column: int


def send(stream: IO[bytes], **message: object) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split()[1])
    stream.readline()
    return json.loads(stream.read(length))


def ends_of_names(text: str) -> list[Position]:
    """Where the name of a function ends in a line such as `a = f(b)`."""
    positions = []
    for number, line in enumerate(text.split("\n")):
        before, bracket, _ = line.partition("(")
        if line.isascii() and bracket and " = " in before and before[-1].isalpha():
            positions.append(Position(number, len(before)))
    return positions


def replacement(at: Position, length: int, text: str) -> dict[str, object]:
    start = {"line": at.line, "character": at.column}
    end = {"line": at.line, "character": at.column + length}
    return {"range": {"start": start, "end": end}, "text": text}


def milliseconds(path: Path, typed: str) -> list[float]:
    """Types a character after a name at 40 random places, and takes each back."""
    text = path.read_text()
    uri = path.as_uri()
    changes = []
    for position in random.Random(1).choices(ends_of_names(text), k=40):
        changes.append(replacement(position, length=0, text=typed))
        changes.append(replacement(position, length=1, text=""))
    times = []
    pipe = subprocess.PIPE
    with subprocess.Popen([ARBO, "lsp"], stdin=pipe, stdout=pipe) as server:
        assert server.stdin and server.stdout
        send(server.stdin, id=1, method="initialize", params={"capabilities": {}})
        document = {"uri": uri, "languageId": "", "version": 0, "text": text}
        opened = {"textDocument": document}
        send(server.stdin, method="textDocument/didOpen", params=opened)
        # The server answers `initialize`, and then sends the first diagnostics.
        receive(server.stdout)
        receive(server.stdout)
        for version, change in enumerate(changes, start=1):
            changed = {
                "textDocument": {"uri": uri, "version": version},
                "contentChanges": [change],
            }
            start = time.perf_counter()
            send(server.stdin, method="textDocument/didChange", params=changed)
            diagnostics = receive(server.stdout)
            assert diagnostics["params"]["version"] == version
            times.append(1000 * (time.perf_counter() - start))
    # Every second change only takes a character back.
    return times[::2]


def chosen_files(language: str) -> dict[Path, int]:
    """The three files that are nearest to the wanted length, with their lengths."""
    lengths = {}
    for path in fetch.corpus(language).rglob("*" + SUFFIXES[language]):
        if not path.is_file():
            continue
        text = path.read_bytes()
        if text.count(b" = ") > FEW_ASSIGNMENTS:
            lengths[path] = text.count(b"\n")
    paths = sorted(lengths, key=lambda path: (abs(lengths[path] - WANTED_LINES), path))
    return {path: lengths[path] for path in paths[:3]}


def editor(_rounds: int) -> bool:
    """Three files of about 5,000 lines from each corpus, with the built-in rules."""
    heading(
        "corpus",
        "lines",
        "a letter, median ms",
        "slowest file",
        "an open bracket, median ms",
        "slowest file",
    )
    for language in LANGUAGES:
        files = chosen_files(language)
        figures = []
        for typed in "x(":
            every_time = []
            medians = []
            for path in files:
                times = milliseconds(path, typed)
                every_time += times
                medians.append(statistics.median(times))
            figures += [statistics.median(every_time), max(medians)]
        lengths = ", ".join(str(length) for length in files.values())
        row(language, lengths, *(f"{figure:.0f}" for figure in figures))
    return True
