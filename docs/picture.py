"""Draws the README's picture from real output: python3 docs/picture.py PATH_OF_ARBO"""

import html
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
COMMANDS = [
    "arbo 'subprocess.run($CMD, shell=True)'",
    "arbo 'copy(site, host)' --fuzzy 1",
    "arbo 'double($X)' -r '$X * 2'",
]
COLOURS = {
    "31": "#f87171",
    "32": "#86d98b",
    "33": "#e5c07b",
    "35": "#d99bf0",
    "36": "#67d4e0",
    "2": "#8b949e",
}
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 17, 16


def draw(number: int, line: str) -> str:
    """Each run of one colour has its own column, so that the lines meet in any font."""
    spans, column, styles = [], 0, [""]
    for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
        if not text:
            styles = codes.split(";")
            continue
        colour = next((COLOURS[code] for code in styles if code in COLOURS), "#e6edf3")
        places = " ".join(
            f"{MARGIN + CELL_WIDTH * (column + offset):.0f}" for offset in range(len(text))
        )
        spans.append(
            f'<tspan x="{places}" fill="{colour}">{html.escape(text, quote=False)}</tspan>'
        )
        column += len(text)
    return f'<text y="{MARGIN + CELL_HEIGHT * (number + 1)}" xml:space="preserve">{"".join(spans)}</text>\n'


lines: list[str] = []
with tempfile.TemporaryDirectory() as folder:
    Path(folder, "deploy.py").write_bytes((HERE.parent / "tests/samples/deploy.py").read_bytes())
    for command in COMMANDS:
        arguments: list[str | Path] = [
            Path(sys.argv[1]).resolve(),
            *shlex.split(command)[1:],
            "--color",
            "always",
        ]
        arguments += [] if "-r" in arguments else ["--format", "pretty"]
        output = subprocess.run(
            arguments, cwd=folder, stdout=subprocess.PIPE, text=True, check=True
        ).stdout
        lines += [f"$ {command}", *output.splitlines(), ""]

size = f'width="{2 * MARGIN + 64 * CELL_WIDTH:.0f}" height="{2 * MARGIN + CELL_HEIGHT * (len(lines) - 1)}"'
(HERE / "picture.svg").write_text(
    f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">\n'
    f'<rect {size} rx="8" fill="#161b22"/>\n{"".join(map(draw, range(len(lines) - 1), lines))}</svg>\n'
)
