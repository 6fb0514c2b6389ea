"""Writes the pattern cases and samples of tests/ as first inputs, below fuzz/corpus."""

import re
import shlex
from pathlib import Path

HERE = Path(__file__).parent
LANGUAGES = ["rust", "java", "python"]


def write(target: str, name: str, language: str, text: str) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(bytes([LANGUAGES.index(language)]) + text.encode())


for table in sorted((HERE.parent / "tests/cases").glob("*.txt")):
    language = table.suffixes[0][1:]
    for number, case in enumerate(
        re.split(r"^\$ arbo ", table.read_text(), flags=re.MULTILINE)[1:]
    ):
        command, _, rest = case.partition("\n")
        try:
            words = shlex.split(command)
        except ValueError:  # The command goes on over several lines.
            continue
        code, name = re.sub("[«»]", "", rest.split("\n---")[0]), f"{table.stem}.{number}"
        template = words[words.index("-r") + 1] if "-r" in words else ""
        write(
            "rewrite" if "-r" in words else "pattern",
            name,
            language,
            f"{words[0]}\0{template}\0{code}",
        )
        write("regions", name, language, code)

for sample in (HERE.parent / "tests/samples").iterdir():
    write(
        "regions",
        sample.name,
        {".rs": "rust", ".java": "java", ".py": "python"}[sample.suffix],
        sample.read_text(),
    )
