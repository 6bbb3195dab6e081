"""Run awardsite or its checks from a checkout, in a virtual environment that this script makes and keeps current.

python tools/run.py build         any awardsite command, with its arguments
python tools/run.py test          the tests; further arguments go to pytest
python tools/run.py test --all    with those that tests/long_tests.txt lists
python tools/run.py test --quick  without the slow tests and those that drive a browser, a mail server or a workflow
python tools/run.py lint          ruff, mypy and import-linter on the Python; ESLint and tsc on the scripts
python tools/run.py act           Start, a change, an upload and Update under nektos/act, which must be on PATH
python tools/run.py installs      wheels for every kind of computer, and the lowest versions; asks the package index
python tools/run.py prepare       only installs the Python packages that the checks need
python tools/run.py benchmark     awardsite and its peers, side by side
"""

from __future__ import annotations  # so that an older Python gets as far as the message below

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON = (3, 11)
NO_NODE = (
    "The scripts are checked with Node.js 18.18 or later, which is missing. Install it from nodejs.org, or on Debian "
    "with `apt-get install nodejs npm`, and run this again. Building a site does not need it."
)


def run(*command: str, cwd: Path | None = ROOT) -> None:
    environment = {**os.environ, "PATH": f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"}
    if status := subprocess.call(command, cwd=cwd, env=environment):
        sys.exit(status)


def python(*arguments: str, cwd: Path | None = ROOT) -> None:
    run(str(SCRIPTS / "python"), *arguments, cwd=cwd)


def install_once(source: str, folder: Path, *command: str) -> None:
    """Run an installer that fills `folder`, unless it has already run for this content of the file `source`."""
    receipt = folder / f"{source}.installed"
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / source).read_bytes()).hexdigest()
    if not receipt.exists() or receipt.read_text() != digest:
        print(f"Installing from {source} ...", file=sys.stderr)
        run(*command)
        receipt.write_text(digest)


def install(source: str, *arguments: str) -> None:
    pip = (str(SCRIPTS / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    install_once(source, VENV, *pip, *arguments)


def lint_scripts() -> None:
    node, npm = shutil.which("node"), shutil.which("npm")
    if not node or not npm:
        sys.exit(NO_NODE)
    install_once("package-lock.json", ROOT / "node_modules", npm, "ci", "--no-audit", "--no-fund", "--loglevel=error")
    run(node, "node_modules/eslint/bin/eslint.js", "--max-warnings=0", "themes/default", "site_builder")
    run(node, "node_modules/typescript/bin/tsc")


def only_loopback() -> list[str]:
    """The start of a command that can reach nothing but its own servers, where the system allows that."""
    start = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
    works = shutil.which("unshare") and subprocess.run([*start, "true"], capture_output=True).returncode == 0
    return start if works else []


def main(command: str = "--help", *arguments: str) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("awardsite needs Python 3.11 or later; install it from python.org and run this again")
    if not list(SCRIPTS.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    install("requirements.txt", "-r", "requirements.txt")
    install("pyproject.toml", "--no-deps", "--editable", ".")
    if command in ("test", "lint", "act", "installs", "prepare"):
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
        lint_scripts()
    elif command == "act":
        run(*only_loopback(), str(SCRIPTS / "python"), "-m", "pytest", "tests/github/under_act.py", *arguments)
    elif command == "installs":
        python("tools/check_wheels.py")
        python("tools/check_lowest.py")
    elif command == "benchmark":
        install("requirements-benchmark.txt", "-r", "requirements-benchmark.txt")
        python("-m", "benchmarks", *arguments)
    elif command != "prepare":
        python("-m", "site_builder", command, *arguments, cwd=None)


if __name__ == "__main__":
    main(*sys.argv[1:])
