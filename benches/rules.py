"""Rules against the peers: the same findings, and the speed of many patterns."""

import json
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import fetch
from measure import ARBO, Command, heading, place_of, race, records, row, run
from queries import LANGUAGES, many_patterns


class Finding(NamedTuple):
    file: str
    start: int
    end: int
    message: str
    replacement: str | None


FindingsByRule = dict[str, set[Finding]]


def findings(output: bytes) -> FindingsByRule:
    by_rule: FindingsByRule = defaultdict(set)
    for record in records(output):
        message = " ".join(record["message"].split())
        finding = Finding(*place_of(record), message, record.get("replacement"))
        by_rule[record["ruleId"]].add(finding)
    return by_rule


def total(by_rule: FindingsByRule) -> int:
    return sum(len(found) for found in by_rule.values())


def misses_nothing(ours: FindingsByRule, theirs: FindingsByRule) -> bool:
    return all(theirs[rule] <= ours[rule] for rule in theirs)


def print_examples(title: str, found: set[Finding]) -> None:
    for finding in sorted(found, key=str)[:2]:
        print(title, *finding)


def ast_grep_scan(rules: Path, *folders: Path) -> Command:
    return [fetch.ast_grep_binary(), "scan", "--rule", rules, "--json=stream", *folders]


def differential(_rounds: int) -> bool:
    """Rules that use every operator. What only we find is listed, but is no fault."""
    rules = Path(__file__).with_name("differential.yml")
    corpora = [fetch.corpus(language) for language in LANGUAGES]
    ours = findings(run([ARBO, "scan", "--rule", rules, "--json", *corpora]).output)
    theirs = findings(run(ast_grep_scan(rules, *corpora)).output)
    heading("rule", "findings", "only ours", "only ast-grep's")
    for rule in sorted({*ours, *theirs}):
        only_ours = ours[rule] - theirs[rule]
        only_theirs = theirs[rule] - ours[rule]
        row(rule, len(ours[rule]), len(only_ours), len(only_theirs))
    for rule in sorted(ours):
        print_examples(f"{rule}, only ours:", ours[rule] - theirs[rule])
        print_examples(f"{rule}, only ast-grep's:", theirs[rule] - ours[rule])
    return misses_nothing(ours, theirs)


def many(rounds: int) -> bool:
    """Many patterns over java.base.

    Parsing alone is a search for what never occurs, with no prefilter.
    """
    base = fetch.corpus("java") / "java.base"
    run([ARBO, "index", base])
    heading(
        "rules",
        "findings",
        "ast-grep's",
        "no index s",
        "index s",
        "ast-grep s",
        "parsing alone s",
    )
    parsing_flags = ["-l", "java", "absent_name", "--no-prefilter", "--no-index"]
    is_right = True
    for count in (1, 151, 1000):
        with tempfile.TemporaryDirectory() as folder:
            rules = write_rules(Path(folder), many_patterns(base, count))
            commands: list[Command] = [
                [ARBO, "scan", "--rule", rules, "--json", "--no-index", base],
                [ARBO, "scan", "--rule", rules, "--json", base],
                ast_grep_scan(rules, base),
                [ARBO, *parsing_flags, base],
            ]
            ours, indexed, theirs, parsing = race(commands, rounds)
        own = findings(ours.output)
        other = findings(theirs.output)
        is_right &= misses_nothing(own, other)
        is_right &= ours.output == indexed.output
        times = [f"{one.seconds:.2f}" for one in (ours, indexed, theirs, parsing)]
        row(count, total(own), total(other), *times)
    return is_right


def write_rules(folder: Path, patterns: list[str]) -> Path:
    documents = []
    for index, pattern in enumerate(patterns):
        rule = {"id": f"r{index}", "language": "java", "rule": {"pattern": pattern}}
        documents.append(json.dumps(rule))
    path = folder / "rules.yml"
    path.write_text("\n---\n".join(documents))
    return path


def write_semgrep_rules(folder: Path, patterns: list[str]) -> Path:
    rules = []
    for index, pattern in enumerate(patterns):
        rule = {
            "id": f"r{index}",
            "languages": ["java"],
            "severity": "INFO",
            "message": "m",
            "pattern": pattern,
        }
        rules.append(rule)
    path = folder / "semgrep.json"
    path.write_text(json.dumps({"rules": rules}))
    return path


def semgrep(_rounds: int) -> bool:
    """151 rules, once: Semgrep takes most of a minute."""
    count = 151
    base = fetch.corpus("java") / "java.base"
    patterns = many_patterns(base, count)
    flags = [
        # This chooses the native front end. The default one can sit idle for minutes.
        "--experimental",
        "--metrics=off",
        "--disable-version-check",
        "--quiet",
        "--json",
        "--no-git-ignore",
    ]
    with tempfile.TemporaryDirectory() as folder:
        rules = write_rules(Path(folder), patterns)
        config = write_semgrep_rules(Path(folder), patterns)
        commands: list[Command] = [
            [ARBO, "scan", "--rule", rules, "--json", base],
            [fetch.semgrep_binary(), "scan", *flags, "--config", config, base],
        ]
        ours, theirs = race(commands, rounds=1)
    heading("rules", "findings", "Semgrep's", "arbo s", "Semgrep s", "ratio")
    row(
        count,
        len(ours.output.splitlines()),
        len(json.loads(theirs.output)["results"]),
        f"{ours.seconds:.2f}",
        f"{theirs.seconds:.1f}",
        f"{theirs.seconds / ours.seconds:.1f}",
    )
    return True


def sarif(_rounds: int) -> bool:
    """Findings, clones, near matches and a rewrite, against the official schema."""
    schema = fetch.sarif_schema_file()
    validator = fetch.validator_binary()
    commands: list[Command] = [
        [ARBO, "scan", fetch.corpus("java")],
        [ARBO, "scan", fetch.corpus("python")],
        [ARBO, "scan", fetch.corpus("rust")],
        [ARBO, "clones", fetch.corpus("rust")],
        [ARBO, "len($X) == 0", "--fuzzy", "1", fetch.corpus("python")],
        [ARBO, "len($X) == 0", "-r", "not $X", fetch.corpus("python")],
        [ARBO, "absent_name", fetch.corpus("rust")],
    ]
    validate: Command = [validator, "--regex-variant", "python", "--schemafile", schema]
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for index, command in enumerate(commands):
            file = Path(folder, f"{index}.json")
            file.write_bytes(run([*command, "--format", "sarif"]).output)
            files.append(file)
        print("\nSARIF: ", end="", flush=True)
        done = subprocess.run([*validate, *files], check=False)
    return done.returncode == 0
