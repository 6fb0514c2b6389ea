"""Rewrites on copies of the corpora, judged by their trees and by real compilers."""

import ast
import filecmp
import re
import shutil
import subprocess
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import fetch
from measure import ARBO, Command, heading, row, run
from queries import QUERIES

# Each pair is rewritten both ways, which moves the operands out and back again.
PYTHON_ROUND_TRIPS = [
    ("$A + $B", "__add($A, $B)"),
    ("$A * $B", "__mul($A, $B)"),
    ("not $A", "__not($A)"),
    ("$A if $B else $C", "__if($A, $B, $C)"),
    ("$A or $B", "__or($A, $B)"),
]
RUST_CRATE = "semver@=1.0.26"
RUST_REWRITES = [
    ("$X.is_empty()", "$X.len() == 0"),
    ("$A != $B", "!($A == $B)"),
    ("$A && $B", "!(!$A || !$B)"),
    ("$A > $B", "$B < $A"),
    ("$A += $B", "$A = $B + $A"),
    ("($X)", "$X"),
]


class Outcome(NamedTuple):
    changes: int
    # The number of matches that were left alone for each reason, as a cell of a table.
    left_alone: str


def rewrite(language: str, pattern: str, template: str, folder: Path) -> Outcome:
    flags = ["-l", language, "-e", pattern, "-r", template, "-U"]
    command: Command = [ARBO, *flags, folder]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    made = re.search(r"(\d+) match(?:es)? rewritten", done.stderr)
    changes = int(made[1]) if made else 0
    reasons = Counter(re.findall(r"left alone: ([^:\n]*)", done.stderr))
    left_alone = "; ".join(f"{count}: {reason}" for reason, count in reasons.items())
    return Outcome(changes, left_alone or "0")


def changed(original: Path, copy: Path) -> list[tuple[Path, Path]]:
    """The old and the new path of each file that differs."""
    pairs = []
    for new in copy.rglob("*"):
        old = original / new.relative_to(copy)
        if new.is_file() and not filecmp.cmp(old, new):
            pairs.append((old, new))
    return pairs


def notation(path: Path) -> bytes:
    return run([ARBO, "explain", "--notation", path]).output


def identity(scratch: Path) -> bool:
    heading(
        "corpus",
        "rewritten to itself",
        "changes of layout",
        "left alone",
        "trees changed",
    )
    is_right = True
    for query in QUERIES:
        corpus = fetch.corpus(query.language)
        copy = scratch / query.language
        if not copy.exists():
            shutil.copytree(corpus, copy)
        outcome = rewrite(query.language, query.pattern, query.pattern, copy)
        pairs = changed(corpus, copy)
        differing = sum(notation(old) != notation(new) for old, new in pairs)
        is_right &= differing == 0
        row(query.language, f"`{query.pattern}`", *outcome, differing)
        for old, new in pairs:
            shutil.copy2(old, new)
    return is_right


def flatten(node: ast.BoolOp) -> None:
    """Makes `a or b or c` of `(a or b) or c`."""
    while isinstance(node.values[0], ast.BoolOp) and node.values[0].op == node.op:
        node.values[:1] = node.values[0].values


def meaning(path: Path) -> list[object]:
    """CPython's tree as a flat list."""
    result: list[object] = []
    pending: list[ast.AST] = [ast.parse(path.read_bytes())]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.BoolOp):
            flatten(node)
        result.append(type(node))
        for _, value in ast.iter_fields(node):
            if isinstance(value, list):
                result.append(len(value))
            elif not isinstance(value, ast.AST):
                result.append(repr(value))
        pending.extend(ast.iter_child_nodes(node))
    return result


def python_round_trips(scratch: Path) -> bool:
    """Parentheses are dropped half way, so the way back must find each needed pair."""
    corpus = fetch.corpus("python")
    copy = scratch / "python"
    heading("python rewrite", "changes", "left alone")
    way_back = [(call, plain) for plain, call in PYTHON_ROUND_TRIPS]
    for pattern, template in [*PYTHON_ROUND_TRIPS, ("($X)", "$X"), *way_back]:
        outcome = rewrite("python", pattern, template, copy)
        row(f"`{pattern}` to `{template}`", *outcome)
    warnings.simplefilter("ignore")
    pairs = changed(corpus, copy)
    wrong = []
    for old, new in pairs:
        try:
            compile(new.read_bytes(), new, "exec")
            if meaning(old) != meaning(new):
                wrong.append(f"{old}: another tree")
        except SyntaxError as error:
            wrong.append(f"{old}: {error}")
        except RecursionError:
            print(
                f"\nCPython cannot compare the trees of {old.name}: they are too deep."
            )
    print(
        f"\nOf {len(pairs)} changed files, "
        f"CPython rejects or reads differently {len(wrong)}."
    )
    for fault in wrong:
        print(fault)
    return not wrong


def cargo(folder: Path, *arguments: str) -> None:
    subprocess.run(["cargo", *arguments], cwd=folder, capture_output=True, check=True)


def rust_crate(scratch: Path) -> bool:
    holder = scratch / "holder"
    cargo(scratch, "new", "--lib", str(holder))
    cargo(holder, "add", RUST_CRATE)
    cargo(holder, "vendor")
    crate = scratch / "crate"
    shutil.copytree(holder / "vendor" / RUST_CRATE.split("@")[0], crate)
    heading(f"rewrite of {RUST_CRATE}", "changes", "left alone")
    for pattern, template in RUST_REWRITES:
        # The crate's own types have an `is_empty` and no `len`.
        folder = crate / "src" / "parse.rs" if "is_empty" in pattern else crate
        outcome = rewrite("rust", pattern, template, folder)
        title = f"`{pattern}` to `{template}`".replace("|", "&#124;")
        row(title, *outcome)
    tests = subprocess.run(
        ["cargo", "test"], cwd=crate, capture_output=True, text=True, check=False
    )
    if tests.returncode != 0:
        print(tests.stdout + tests.stderr)
        return False
    passed = sum(int(count) for count in re.findall(r"(\d+) passed", tests.stdout))
    print(f"\nIt builds, and {passed} tests pass.")
    return True


def rewrites(_rounds: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        # Each check runs and prints, also after one has failed.
        checks = (identity, python_round_trips, rust_crate)
        results = [check(Path(folder)) for check in checks]
        return all(results)
