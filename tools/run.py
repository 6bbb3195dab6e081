"""Run awardsite or its checks from a checkout, in a virtual environment that this script makes and keeps current.

python tools/run.py build      any awardsite command, with its arguments
python tools/run.py test       the tests; further arguments go to pytest
python tools/run.py lint       ruff on all code; mypy and import-linter on the source
python tools/run.py installs   wheels for every kind of computer, and the lowest versions; asks the package index
python tools/run.py benchmark  awardsite and its peers, side by side
"""

from __future__ import annotations  # so that an older Python gets as far as the message below

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON = (3, 11)


def python(*arguments: str, cwd: Path | None = ROOT) -> None:
    environment = {**os.environ, "PATH": f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"}
    if status := subprocess.call([str(SCRIPTS / "python"), *arguments], cwd=cwd, env=environment):
        sys.exit(status)


def install(source: str, *arguments: str) -> None:
    """Run pip, unless it has already run for this content of the file `source`."""
    receipt = VENV / f"{source}.installed"
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / source).read_bytes()).hexdigest()
    if not receipt.exists() or receipt.read_text() != digest:
        print(f"Installing from {source} ...", file=sys.stderr)
        python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments)
        receipt.write_text(digest)


def main(command: str = "--help", *arguments: str) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("awardsite needs Python 3.11 or later; install it from python.org and run this again")
    if not list(SCRIPTS.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    install("requirements.txt", "-r", "requirements.txt")
    install("pyproject.toml", "--no-deps", "--editable", ".")
    if command in ("test", "lint", "installs"):
        install("requirements-dev.txt", "-r", "requirements-dev.txt")
    if command == "test":
        # Many tests start the command anew, which takes far longer where Python may not save its bytecode.
        python("-m", "compileall", "-q", "site_builder")
        python("-m", "pytest", "--numprocesses=auto", *arguments)
    elif command == "lint":
        python("-m", "ruff", "check", ".")
        python("-m", "ruff", "format", "--check", ".")
        python("-m", "mypy")
        python("-c", "from importlinter.cli import lint_imports_command as lint; lint()")
    elif command == "installs":
        python("tools/check_wheels.py")
        python("tools/check_lowest.py")
    elif command == "benchmark":
        install("requirements-benchmark.txt", "-r", "requirements-benchmark.txt")
        python("-m", "benchmarks", *arguments)
    else:
        python("-m", "site_builder", command, *arguments, cwd=None)


if __name__ == "__main__":
    main(*sys.argv[1:])
