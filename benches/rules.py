"""Rules against the peers: the same findings, and the speed of many patterns."""

import json
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

import fetch
from measure import ARBO, Command, heading, race, row, run
from queries import many_patterns

Findings = dict[str, set[tuple[object, ...]]]


def findings(output: bytes) -> Findings:
    by_rule: Findings = defaultdict(set)
    for record in map(json.loads, output.splitlines()):
        offsets = record["range"]["byteOffset"]
        said = " ".join(record["message"].split())
        by_rule[record["ruleId"]].add(
            (record["file"], offsets["start"], offsets["end"], said, record.get("replacement"))
        )
    return by_rule


def differential(_rounds: int) -> bool:
    """Rules that use every operator. Our patterns find more, which is listed but no fault."""
    rules, corpora = (
        Path(__file__).with_name("differential.yml"),
        [fetch.corpus(name) for name in ("java", "python", "rust")],
    )
    ours = findings(run([ARBO, "scan", "--rule", rules, "--json", *corpora]).output)
    theirs = findings(
        run([fetch.ast_grep_binary(), "scan", "--rule", rules, "--json=stream", *corpora]).output
    )
    heading("rule", "findings", "only ours", "only ast-grep's")
    for rule in sorted({*ours, *theirs}):
        row(rule, len(ours[rule]), len(ours[rule] - theirs[rule]), len(theirs[rule] - ours[rule]))
    for rule in sorted(ours):
        for side, extra in (
            ("ours", ours[rule] - theirs[rule]),
            ("ast-grep's", theirs[rule] - ours[rule]),
        ):
            for finding in sorted(extra, key=str)[:2]:
                print(f"{rule}, only {side}:", *finding)
    return all(theirs[rule] <= ours[rule] for rule in theirs)


def many(rounds: int) -> bool:
    """Many patterns over java.base. Parsing alone is a search for what never occurs, with no prefilter."""
    base = fetch.corpus("java") / "java.base"
    run([ARBO, "index", base])
    heading(
        "rules", "findings", "ast-grep's", "no index s", "index s", "ast-grep s", "parsing alone s"
    )
    is_right = True
    for count in (1, 151, 1000):
        with tempfile.TemporaryDirectory() as folder:
            rules = write_rules(Path(folder), many_patterns(base, count))
            commands: list[Command] = [
                [ARBO, "scan", "--rule", rules, "--json", "--no-index", base],
                [ARBO, "scan", "--rule", rules, "--json", base],
                [fetch.ast_grep_binary(), "scan", "--rule", rules, "--json=stream", base],
                [ARBO, "-l", "java", "absent_name", "--no-prefilter", "--no-index", base],
            ]
            ours, indexed, theirs, parsing = race(commands, rounds)
        own, other = findings(ours.output), findings(theirs.output)
        is_right &= (
            all(other[rule] <= own[rule] for rule in other) and ours.output == indexed.output
        )
        totals = (sum(map(len, one.values())) for one in (own, other))
        row(count, *totals, *(f"{one.seconds:.2f}" for one in (ours, indexed, theirs, parsing)))
    return is_right


def write_rules(folder: Path, patterns: list[str]) -> Path:
    rules = [
        {"id": f"r{index}", "language": "java", "rule": {"pattern": one}}
        for index, one in enumerate(patterns)
    ]
    (folder / "rules.yml").write_text("\n---\n".join(map(json.dumps, rules)))
    return folder / "rules.yml"


def semgrep(_rounds: int) -> bool:
    """151 rules, once: Semgrep takes most of a minute."""
    base = fetch.corpus("java") / "java.base"
    patterns = many_patterns(base, 151)
    with tempfile.TemporaryDirectory() as folder:
        rules = [
            {
                "id": f"r{i}",
                "languages": ["java"],
                "severity": "INFO",
                "message": "m",
                "pattern": one,
            }
            for i, one in enumerate(patterns)
        ]
        Path(folder, "semgrep.json").write_text(json.dumps({"rules": rules}))
        # The native front end. The default one can sit idle for minutes before it begins.
        flags = [
            "--experimental",
            "--metrics=off",
            "--disable-version-check",
            "--quiet",
            "--json",
            "--no-git-ignore",
        ]
        peer: list[str | Path] = [
            fetch.semgrep_binary(),
            "scan",
            *flags,
            "--config",
            Path(folder, "semgrep.json"),
            base,
        ]
        ours, theirs = race(
            [[ARBO, "scan", "--rule", write_rules(Path(folder), patterns), "--json", base], peer], 1
        )
    heading("rules", "findings", "Semgrep's", "arbo s", "Semgrep s", "ratio")
    counts = len(ours.output.splitlines()), len(json.loads(theirs.output)["results"])
    row(
        151,
        *counts,
        f"{ours.seconds:.2f}",
        f"{theirs.seconds:.1f}",
        f"{theirs.seconds / ours.seconds:.1f}",
    )
    return True


def sarif(_rounds: int) -> bool:
    """The output of the built-in rules, of clones, of near matches and of a rewrite, against the official schema."""
    schema, validator = fetch.sarif_schema_file(), fetch.validator_binary()
    commands: list[Command] = [
        [ARBO, "scan", fetch.corpus(name)] for name in ("java", "python", "rust")
    ]
    commands += [
        [ARBO, "clones", fetch.corpus("rust")],
        [ARBO, "len($X) == 0", "--fuzzy", "1", fetch.corpus("python")],
    ]
    commands += [
        [ARBO, "len($X) == 0", "-r", "not $X", fetch.corpus("python")],
        [ARBO, "absent_name", fetch.corpus("rust")],
    ]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.json") for index in range(len(commands))]
        for file, command in zip(files, commands):
            file.write_bytes(run([*command, "--format", "sarif"]).output)
        print("\nSARIF: ", end="", flush=True)
        return (
            subprocess.run(
                [validator, "--regex-variant", "python", "--schemafile", schema, *files],
                check=False,
            ).returncode
            == 0
        )
