"""Writes the pattern cases and samples of tests/ as first inputs, below fuzz/corpus."""

import re
import shlex
from pathlib import Path

HERE = Path(__file__).parent
TESTS = HERE.parent / "tests"
LANGUAGES = ["rust", "java", "python"]
LANGUAGE_OF_SUFFIX = {".rs": "rust", ".java": "java", ".py": "python"}


def write(target: str, name: str, language: str, text: str) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(bytes([LANGUAGES.index(language)]) + text.encode())


def write_case(name: str, language: str, case: str) -> None:
    command, _, rest = case.partition("\n")
    try:
        words = shlex.split(command)
    except ValueError:  # The command goes on over several lines.
        return
    pattern = words[0]
    code = re.sub("[«»]", "", rest.split("\n---")[0])
    if "-r" in words:
        template = words[words.index("-r") + 1]
        write("rewrite", name, language, f"{pattern}\0{template}\0{code}")
    else:
        write("pattern", name, language, f"{pattern}\0\0{code}")
    write("regions", name, language, code)


def main() -> None:
    for table in sorted((TESTS / "cases").glob("*.txt")):
        language = table.suffixes[0].removeprefix(".")
        cases = re.split(r"^\$ arbo ", table.read_text(), flags=re.MULTILINE)[1:]
        for number, case in enumerate(cases):
            write_case(f"{table.stem}.{number}", language, case)
    for sample in (TESTS / "samples").iterdir():
        language = LANGUAGE_OF_SUFFIX[sample.suffix]
        write("regions", sample.name, language, sample.read_text())


if __name__ == "__main__":
    main()
