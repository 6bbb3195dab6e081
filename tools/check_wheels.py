"""Check that every pinned library has a wheel for the computers that clubs use. Needs uv and the package index."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PINNED = ("requirements.txt", "requirements-dev.txt")
COMPUTERS = {
    "Windows": "x86_64-pc-windows-msvc",
    "macOS 13 on Intel": "x86_64-apple-darwin",
    "macOS 13 on Apple silicon": "aarch64-apple-darwin",
    "Linux": "x86_64-manylinux_2_28",
}
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


def failure(files: list[str], computer: str, python: str) -> str:
    """Empty if these files can be installed there without a compiler."""
    target = [f"--python-platform={COMPUTERS[computer]}", f"--python-version={python}", f"--python={sys.executable}"]
    done = subprocess.run(
        ["uv", "pip", "compile", "--quiet", "--only-binary=:all:", *target, *files],
        env={**os.environ, "MACOSX_DEPLOYMENT_TARGET": "13.0"},
        capture_output=True,
        encoding="utf-8",
    )
    return f"{computer}, Python {python}:\n{done.stderr}" if done.returncode else ""


def main(*given: str) -> None:
    files = list(given) or [str(ROOT / name) for name in PINNED]
    with ThreadPoolExecutor(2) as pool:
        failures = [text for text in pool.map(lambda each: failure(files, *each), product(COMPUTERS, PYTHONS)) if text]
    if failures:
        sys.exit("\n".join([*failures, "Limit that library's version in pyproject.toml, then run tools/pin.py."]))
    print(f"Every pinned library has a wheel for {', '.join(COMPUTERS)}; Python {PYTHONS[0]} to {PYTHONS[-1]}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
