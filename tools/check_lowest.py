"""Check that the lowest versions that pyproject.toml allows really work. Needs uv and the package index.

It installs them as a user would, with `uv tool install`, and builds the sample site, which has logs in several formats
and diplomas with and without artwork. The results must be those of the pinned versions, which run this script.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ("site.toml", "content", "events", "logs")
NOW = "--now=2026-12-01"
# A library that only one command needs is not loaded by a build, so every import in the source is tried.
IMPORT_ALL = """
import ast, pathlib, sys, site_builder
for path in pathlib.Path(site_builder.__file__).parent.rglob("*.py"):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = (getattr(node, "module", None) or node.names[0].name).partition(".")[0]
            if package not in sys.stdlib_module_names | {"_typeshed"}:
                exec(ast.unparse(node), {})
"""


def run(folder: Path, *command: str | Path) -> None:
    places = {"UV_TOOL_DIR": str(folder / "tools"), "UV_TOOL_BIN_DIR": str(folder / "bin")}
    done = subprocess.run(command, cwd=folder, env=os.environ | places, capture_output=True, encoding="utf-8")
    if done.returncode:
        failed = f"Failed with status {done.returncode}: {' '.join(map(str, command))}"
        sys.exit(f"{done.stderr[-4000:]}\n{failed}\nIf a library is too old, raise its bound in pyproject.toml.")


def results(output: Path) -> dict[str, bytes | None]:
    """The CSV files' bytes and the diplomas' names."""
    tables = {path.relative_to(output).as_posix(): path.read_bytes() for path in output.glob("data/*/*.csv")}
    diplomas = [path.relative_to(output).as_posix() for path in output.glob("diplomas/**/*.pdf")]
    return {**tables, **dict.fromkeys(diplomas)}


def check(folder: Path) -> str:
    python = f"--python={sys.executable}"
    # To `uv tool install` the libraries are not direct dependencies, so their lowest versions are found first.
    lowest = ("--resolution=lowest-direct", "--only-binary=:all:", "--output-file=lowest.txt")
    run(folder, "uv", "pip", "compile", python, *lowest, ROOT / "pyproject.toml")
    run(folder, "uv", "tool", "install", python, "--constraints=lowest.txt", ROOT)
    run(folder, folder / "tools/awardsite" / ("Scripts" if os.name == "nt" else "bin") / "python", "-c", IMPORT_ALL)
    for name in SAMPLE:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    run(folder, folder / "bin/awardsite", "build", "--preview", NOW, "-o", "lowest")
    run(folder, sys.executable, "-m", "site_builder", "build", "--preview", NOW, "-o", "pinned")
    got, wanted = results(folder / "lowest"), results(folder / "pinned")
    if different := sorted({name for name, _ in got.items() ^ wanted.items()}):
        sys.exit(f"The lowest versions give other results: {', '.join(different[:10])}")
    diplomas = list(folder.glob("lowest/diplomas/**/*.pdf"))
    if not diplomas or not all(path.read_bytes().rstrip().endswith(b"%%EOF") for path in diplomas):
        sys.exit("The lowest versions did not write whole diplomas.")
    return f"The lowest versions give the same results as the pinned ones, and {len(diplomas)} diplomas."


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(check(Path(scratch)))
