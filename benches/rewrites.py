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

import fetch
from measure import ARBO, heading, row, run
from queries import QUERIES

# Each pair undoes itself: the first takes operands out of their place, the second puts them back.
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


def rewrite(language: str, pattern: str, template: str, folder: Path) -> tuple[int, Counter[str]]:
    """The number of changes, and of matches left alone for each reason."""
    command = [str(ARBO), "-l", language, "-e", pattern, "-r", template, "-U", str(folder)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    made = re.search(r"made (\d+) change", done.stderr)
    return int(made[1]) if made else 0, Counter(re.findall(r"left alone: ([^:\n]*)", done.stderr))


def reasons(counts: Counter[str]) -> str:
    return "; ".join(f"{count}: {reason}" for reason, count in counts.items()) or "0"


def changed(original: Path, copy: Path) -> list[tuple[Path, Path]]:
    pairs = (
        (original / path.relative_to(copy), path) for path in copy.rglob("*") if path.is_file()
    )
    return [(old, new) for old, new in pairs if not filecmp.cmp(old, new)]


def identity(scratch: Path) -> bool:
    heading("corpus", "rewritten to itself", "changes of layout", "left alone", "trees changed")
    is_right = True
    for query in QUERIES:
        corpus, copy = fetch.corpus(query.language), scratch / query.language
        if not copy.exists():
            shutil.copytree(corpus, copy)
        made, left = rewrite(query.language, query.pattern, query.pattern, copy)
        pairs = changed(corpus, copy)
        trees = [
            [run([ARBO, "explain", "--notation", path]).output for path in pair] for pair in pairs
        ]
        differing = sum(old != new for old, new in trees)
        is_right &= differing == 0
        row(query.language, f"`{query.pattern}`", made, reasons(left), differing)
        for old, new in pairs:
            shutil.copy2(old, new)
    return is_right


def meaning(path: Path) -> list[object]:
    """CPython's tree as a flat list. `(a or b) or c` counts as `a or b or c`."""
    result: list[object] = []
    pending: list[ast.AST] = [ast.parse(path.read_bytes())]
    while pending:
        node = pending.pop()
        while (
            isinstance(node, ast.BoolOp)
            and isinstance(node.values[0], ast.BoolOp)
            and node.values[0].op == node.op
        ):
            node.values[:1] = node.values[0].values
        result.append(type(node))
        result.extend(
            len(value) if isinstance(value, list) else repr(value)
            for _, value in ast.iter_fields(node)
            if not isinstance(value, ast.AST)
        )
        pending.extend(ast.iter_child_nodes(node))
    return result


def python_round_trips(scratch: Path) -> bool:
    """Redundant parentheses go in between, so the way back must find every needed pair again."""
    corpus, copy = fetch.corpus("python"), scratch / "python"
    heading("python rewrite", "changes", "left alone")
    steps = [
        *PYTHON_ROUND_TRIPS,
        ("($X)", "$X"),
        *((call, plain) for plain, call in PYTHON_ROUND_TRIPS),
    ]
    for pattern, template in steps:
        made, left = rewrite("python", pattern, template, copy)
        row(f"`{pattern}` to `{template}`", made, reasons(left))
    warnings.simplefilter("ignore")
    pairs, wrong = changed(corpus, copy), []
    for old, new in pairs:
        try:
            compile(new.read_bytes(), new, "exec")
            if meaning(old) != meaning(new):
                wrong.append(f"{old}: another tree")
        except SyntaxError as error:
            wrong.append(f"{old}: {error}")
        except RecursionError:
            print(f"\nCPython cannot compare the trees of {old.name}: they are too deep.")
    print(
        f"\nOf {len(pairs)} changed files, CPython rejects or reads differently {len(wrong)}.",
        *wrong,
        sep="\n",
    )
    return not wrong


def rust_crate(scratch: Path) -> bool:
    holder = scratch / "holder"
    for command in (["new", "--lib", str(holder)], ["add", RUST_CRATE], ["vendor"]):
        subprocess.run(
            ["cargo", *command],
            cwd=holder if holder.exists() else scratch,
            capture_output=True,
            check=True,
        )
    crate = Path(shutil.copytree(holder / "vendor" / RUST_CRATE.split("@")[0], scratch / "crate"))
    heading(f"rewrite of {RUST_CRATE}", "changes", "left alone")
    for pattern, template in RUST_REWRITES:
        # The crate's own types have an `is_empty` and no `len`.
        folder = crate / "src" / "parse.rs" if "is_empty" in pattern else crate
        made, left = rewrite("rust", pattern, template, folder)
        row(
            f"`{pattern.replace('|', '&#124;')}` to `{template.replace('|', '&#124;')}`",
            made,
            reasons(left),
        )
    tests = subprocess.run(
        ["cargo", "test"], cwd=crate, capture_output=True, text=True, check=False
    )
    passed = sum(map(int, re.findall(r"(\d+) passed", tests.stdout)))
    print(
        f"\nIt builds, and {passed} tests pass."
        if tests.returncode == 0
        else tests.stdout + tests.stderr
    )
    return tests.returncode == 0


def rewrites(_rounds: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        # Each check runs and prints, also after one has failed.
        results = [check(Path(folder)) for check in (identity, python_round_trips, rust_crate)]
        return all(results)
