"""How long the language server takes from an edit to its diagnostics."""

import json
import random
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any

import fetch
from measure import ARBO, heading, row
from queries import LANGUAGES, SUFFIXES


def send(stream: IO[bytes], **message: object) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split()[1])
    stream.readline()
    return json.loads(stream.read(length))


def milliseconds(path: Path, typed: str) -> list[float]:
    """Types a character after a name at 40 random places, and takes it back after each."""
    text, uri = path.read_text(), path.as_uri()
    lines = list(enumerate(text.split("\n")))
    places = [
        (number, line.index("("))
        for number, line in lines
        if line.isascii()
        and " = " in line.partition("(")[0]
        and "(" in line
        and line.partition("(")[0][-1].isalpha()
    ]
    with subprocess.Popen([ARBO, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        send(server.stdin, id=1, method="initialize", params={"capabilities": {}})
        send(
            server.stdin,
            method="textDocument/didOpen",
            params={"textDocument": {"uri": uri, "languageId": "", "version": 0, "text": text}},
        )
        receive(server.stdout), receive(server.stdout)
        times: list[float] = []
        for line, column in random.Random(1).choices(places, k=40):
            for length, new in ((0, typed), (1, "")):
                span = {
                    "start": {"line": line, "character": column},
                    "end": {"line": line, "character": column + length},
                }
                change = {
                    "textDocument": {"uri": uri, "version": len(times) + 1},
                    "contentChanges": [{"range": span, "text": new}],
                }
                start = time.perf_counter()
                send(server.stdin, method="textDocument/didChange", params=change)
                assert receive(server.stdout)["params"]["version"] == len(times) + 1
                times.append(1000 * (time.perf_counter() - start))
    return times[::2]


def editor(_rounds: int) -> bool:
    """The three files of each corpus that are nearest to 5,000 lines, with the built-in rules."""
    heading(
        "corpus",
        "lines",
        "a letter, median ms",
        "slowest file",
        "an open bracket, median ms",
        "slowest file",
    )
    for language in LANGUAGES:
        lengths = {
            path: path.read_bytes().count(b"\n")
            for path in fetch.corpus(language).rglob("*" + SUFFIXES[language])
            if path.is_file()
        }
        files = sorted(
            (path for path in lengths if path.read_bytes().count(b" = ") > 200),
            key=lambda path: (abs(lengths[path] - 5000), path),
        )[:3]
        cells = []
        for typed in "x(":
            times = [milliseconds(path, typed) for path in files]
            every_time = [time for of_file in times for time in of_file]
            cells += [statistics.median(every_time), max(map(statistics.median, times))]
        row(
            language,
            ", ".join(str(lengths[path]) for path in files),
            *(f"{cell:.0f}" for cell in cells),
        )
    return True
