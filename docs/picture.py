"""Draws the README's picture from real output: python3 docs/picture.py PATH_OF_ARBO"""

import html
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
COMMANDS = [
    "arbo 'subprocess.run($CMD, shell=True)' --loose",
    "arbo 'copy(site, host)' --fuzzy 1",
    "arbo 'double($X)' -r '$X * 2'",
]
COLOURS = {
    "31": "#f87171",
    "32": "#86d98b",
    "33": "#e5c07b",
    "34": "#7aa7f7",
    "35": "#d99bf0",
    "36": "#67d4e0",
    "2": "#8b949e",
}
PLAIN_COLOUR = "#e6edf3"
FONT = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
COLUMNS = 64
CELL_WIDTH = 8.4
CELL_HEIGHT = 17
MARGIN = 16


def colour_of(codes: str) -> str:
    for code in codes.split(";"):
        if code in COLOURS:
            return COLOURS[code]
    return PLAIN_COLOUR


def draw_line(number: int, line: str) -> str:
    """Each character is given its own column, so that the lines meet in any font."""
    spans = ""
    column = 0
    colour = PLAIN_COLOUR
    for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
        if not text:
            colour = colour_of(codes)
            continue
        columns = range(column, column + len(text))
        places = " ".join(f"{MARGIN + CELL_WIDTH * one:.0f}" for one in columns)
        escaped = html.escape(text, quote=False)
        spans += f'<tspan x="{places}" fill="{colour}">{escaped}</tspan>'
        column += len(text)
    baseline = MARGIN + CELL_HEIGHT * (number + 1)
    return f'<text y="{baseline}" xml:space="preserve">{spans}</text>\n'


def draw(lines: list[str]) -> str:
    width = 2 * MARGIN + COLUMNS * CELL_WIDTH
    height = 2 * MARGIN + CELL_HEIGHT * len(lines)
    size = f'width="{width:.0f}" height="{height}"'
    picture = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {FONT}>\n'
    picture += f'<rect {size} rx="8" fill="#161b22"/>\n'
    for number, line in enumerate(lines):
        picture += draw_line(number, line)
    return picture + "</svg>\n"


def output_of(arbo: Path, command: str, folder: str) -> str:
    arguments = [str(arbo), *shlex.split(command)[1:], "--color", "always"]
    if "-r" not in arguments:
        arguments += ["--format", "pretty"]
    return subprocess.check_output(arguments, cwd=folder, text=True)


def main() -> None:
    arbo = Path(sys.argv[1]).resolve()
    lines: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(HERE.parent / "tests/samples/deploy.py", folder)
        for command in COMMANDS:
            if lines:
                lines.append("")
            lines.append(f"$ {command}")
            lines += output_of(arbo, command, folder).splitlines()
    (HERE / "picture.svg").write_text(draw(lines))


if __name__ == "__main__":
    main()
