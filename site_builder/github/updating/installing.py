"""Installs a builder with the Python that it asks for, so that neither depends on what GitHub's runners offer."""

import os
import re
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from importlib import metadata, resources
from pathlib import Path

from site_builder.problems import Place, Stop

BUILDER = ".github/builder"
PINS = f"{BUILDER}/requirements.txt"
_SCRIPTS = "Scripts" if os.name == "nt" else "bin"
_LINES_SHOWN = 8


@dataclass(frozen=True)
class Needs:
    """What a release says of itself in release.toml."""

    stored_format: int
    python: str
    uv: str

    @classmethod
    def from_text(cls, text: str) -> "Needs":
        given = tomllib.loads(text)
        return cls(int(given["stored_format"]), given["python"], given["uv"])


def own_needs() -> Needs:
    return Needs.from_text(resources.files(__package__).joinpath("release.toml").read_text("utf-8"))


class Failed(Exception):
    """A program ended badly. The text is the end of what it said."""


def run(*command: str | Path, folder: Path, **variables: str) -> None:
    """Runs a program without the workflow's token and the site's secrets. Raises Failed."""
    private = ("GITHUB_", "ACTIONS_", "AWARDSITE_", "INPUT_", "PYTHONPATH")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(private)}
    try:
        done = subprocess.run(command, cwd=folder, env=environment | variables, capture_output=True)
    except OSError as error:
        raise Failed(str(error)) from None
    if done.returncode:
        lines = (done.stderr or done.stdout).decode(errors="replace").splitlines()
        errors = [line for line in lines if ": error: " in line]
        raise Failed(" ".join(" ".join(errors[:_LINES_SHOWN] or lines[-_LINES_SHOWN:]).split()))


def has_libraries(pins: str) -> bool:
    """Whether the running Python has exactly these versions. One that only some systems need may be missing."""
    for line in pins.splitlines():
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if not (pin := re.match(r"([\w.-]+)==([^\s;]+)\s*(;?)", line)):
            return False
        try:
            if metadata.version(pin[1]) != pin[2]:
                return False
        except metadata.PackageNotFoundError:
            if not pin[3]:
                return False
    return True


def install(requirements: Path, needs: Needs, folder: Path, root: Path) -> Path:
    """Makes an environment in the folder and returns its Python. Paths in the list start at `root`. Raises Failed."""
    tools, environment = folder.with_name(f"{folder.name}-uv"), folder / "venv"
    run(sys.executable, "-m", "venv", tools, folder=root)
    run(tools / _SCRIPTS / "python", "-m", "pip", "install", "--quiet", f"uv=={needs.uv}", folder=root)
    uv, python = tools / _SCRIPTS / "uv", environment / _SCRIPTS / "python"
    make = (uv, "venv", "--clear", "--no-project", environment, "--python")
    try:
        run(*make, needs.python, "--managed-python", folder=root, UV_PYTHON_INSTALL_DIR=str(folder / "python"))
    except Failed:
        print(f"Python {needs.python} could not be fetched, so this computer's own is used.")
        run(*make, sys.executable, folder=root)
    run(uv, "pip", "install", "--quiet", "--compile-bytecode", "--python", python, "-r", requirements, folder=root)
    return python


def install_for_job(root: Path, folder: Path) -> Path:
    """Installs the site's builder, unless the cache has brought one that runs. Returns the folder for PATH."""
    scripts = folder / "venv" / _SCRIPTS
    try:
        run(scripts / "python", "-c", "import duckdb", folder=root)
    except Failed:
        try:
            install(root / PINS, own_needs(), folder, root)
        except Failed as failure:
            raise Stop.at(Place(PINS), "builder_not_installed", said=str(failure)) from None
    return scripts
