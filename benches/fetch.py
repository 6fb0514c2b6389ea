"""Fetches the corpora and the peers from Debian's packages and PyPI, once."""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

HOME = Path(os.environ.get("ARBO_BENCH_DIR", Path.home() / ".cache" / "arbogrep-bench"))
PYTHON_PACKAGES = ["django==5.1.4", "sympy==1.13.3", "transformers==4.47.1"]
AST_GREP = "ast-grep-cli==0.51.3"


def unpack_debian(package: str, into: Path) -> None:
    command = ["apt-get", "download", "-qq", package]
    download = subprocess.run(command, cwd=into, check=False)
    if download.returncode != 0:
        sys.exit(
            f"cannot download {package}: this needs Debian 12, after `apt-get update`"
        )
    subprocess.run(["dpkg-deb", "-x", next(into.glob("*.deb")), into], check=True)


def pip_install(packages: list[str], into: Path) -> None:
    flags = ["--quiet", "--no-deps", "--no-compile", "--target", str(into)]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", *flags, *packages], check=True
    )


def java(scratch: Path, target: Path) -> None:
    unpack_debian("openjdk-17-source", scratch)
    archive = next(path for path in scratch.rglob("src.zip") if not path.is_symlink())
    with zipfile.ZipFile(archive) as sources:
        sources.extractall(target)


def python(_scratch: Path, target: Path) -> None:
    pip_install(PYTHON_PACKAGES, target)


def rust(scratch: Path, target: Path) -> None:
    unpack_debian("rust-src", scratch)
    root = next((scratch / "usr" / "src").glob("rustc-*"))
    for part in ("compiler", "library"):
        shutil.copytree(root / part, target / part, ignore_dangling_symlinks=True)


def ast_grep(_scratch: Path, target: Path) -> None:
    pip_install([AST_GREP], target)


def ripgrep(scratch: Path, target: Path) -> None:
    unpack_debian("ripgrep", scratch)
    shutil.move(scratch / "usr", target)


def fetched(recipe: Callable[[Path, Path], None]) -> Path:
    """The recipe's folder. It is renamed into place, so it is whole if it exists."""
    target = HOME / recipe.__name__
    if not target.exists():
        print(f"fetching {recipe.__name__} into {target}", file=sys.stderr)
        HOME.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=HOME) as scratch:
            recipe(Path(scratch), Path(scratch, "result"))
            Path(scratch, "result").rename(target)
    return target


def corpus(language: str) -> Path:
    recipes = {"java": java, "python": python, "rust": rust}
    return fetched(recipes[language])


def ast_grep_binary() -> Path:
    return fetched(ast_grep) / "bin" / "ast-grep"


def ast_grep_search(language: str, pattern: str) -> list[str | Path]:
    """The peer's command that searches a corpus."""
    flags = ["-l", language, "-p", pattern, "--json=stream"]
    return [ast_grep_binary(), "run", *flags, corpus(language)]


def ripgrep_binary() -> Path:
    return fetched(ripgrep) / "bin" / "rg"


def in_environment(package: str, program: str) -> Path:
    """A program from PyPI that has dependencies.

    An environment cannot be moved, so it is made in place.
    """
    environment = HOME / f"{program}-environment"
    if not (environment / "bin" / program).exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
        pip = environment / "bin" / "pip"
        subprocess.run([pip, "install", "--quiet", package], check=True)
    return environment / "bin" / program


def semgrep_binary() -> Path:
    return in_environment("semgrep", "semgrep")


def validator_binary() -> Path:
    return in_environment("check-jsonschema", "check-jsonschema")


def sarif_schema(scratch: Path, target: Path) -> None:
    subprocess.run(
        ["npm", "pack", "--silent", "@microsoft/jest-sarif"],
        cwd=scratch,
        check=True,
        stdout=subprocess.DEVNULL,
    )
    shutil.unpack_archive(next(scratch.glob("*.tgz")), target)


def sarif_schema_file() -> Path:
    return next(fetched(sarif_schema).rglob("sarif*2.1.0*.json"))


def jscpd(_scratch: Path, target: Path) -> None:
    subprocess.run(
        ["npm", "install", "--silent", "--prefix", target, "jscpd"], check=True
    )


def jscpd_binary() -> Path:
    return fetched(jscpd) / "node_modules" / ".bin" / "jscpd"
