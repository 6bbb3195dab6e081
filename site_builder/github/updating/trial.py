"""Runs a version of awardsite on a copy of the site, so that nothing is touched before it has passed."""

import hashlib
import re
import shutil
import sys
import tempfile
import tomllib
import zipfile
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from site_builder.github.updating.comparing import Outcome, outcome_of
from site_builder.github.updating.installing import PINS, Failed, Needs, has_libraries, install, own_needs, run
from site_builder.github.updating.record import pinned
from site_builder.support.git import try_git

_NOT_COPIED = (".git", ".venv", "output", "exported", ".awardsite-cache")
_CARRIED = re.compile(r"^\./(\S+\.whl)\s*$", re.MULTILINE)


@dataclass(frozen=True)
class Program:
    python: Path
    code: Path | None = None
    """The folder that has its package, unless that is installed."""

    def run(self, command: str, site: Path, *options: str) -> None:
        """Raises Failed."""
        path = {"PYTHONPATH": str(self.code)} if self.code else {}
        run(self.python, "-P", "-m", "site_builder", command, *options, folder=site, **path)

    def build(self, site: Path, now: datetime) -> Outcome:
        """Raises Failed."""
        self.run("build", site, "--now", now.isoformat())
        return outcome_of(site, lambda path: read_below(site / "output", path))


def read_below(folder: Path, path: str) -> bytes | None:
    return (folder / path).read_bytes() if (folder / path).is_file() else None


def _python_with(pins: str, needs: Needs, scratch: Path) -> Path:
    """This very Python if it has those libraries, or else a new one, which is installed once."""
    if has_libraries(pins):
        return Path(sys.executable)
    folder = scratch / hashlib.sha256(pins.encode()).hexdigest()[:8]
    listing, done = folder.with_suffix(".txt"), folder.with_suffix(".done")
    if not done.exists():
        listing.write_text(pins, "utf-8")
        done.write_text(str(install(listing, needs, folder, scratch)), "utf-8")
    return Path(done.read_text("utf-8"))


def pinned_program(root: Path, scratch: Path) -> Program:
    """The builder that the site's workflows install. Raises Failed."""
    pins = pinned(root)
    if not pins:
        raise Failed(f"{PINS} is missing")
    if not (carried := _CARRIED.search(pins)):
        return Program(_python_with(pins, own_needs(), scratch))
    code = Path(tempfile.mkdtemp(dir=scratch))
    try:
        with zipfile.ZipFile(root / carried[1]) as wheel:
            wheel.extractall(code)
    except (OSError, zipfile.BadZipFile) as error:
        raise Failed(f"{carried[1]} cannot be read: {getattr(error, 'strerror', error)}") from None
    libraries = "".join(f"{line}\n" for line in _CARRIED.sub("", pins).splitlines() if line and line[0] != "#")
    return Program(_python_with(libraries, own_needs(), scratch), code)


def released_program(checkout: Path, version: str, needs: Needs, scratch: Path) -> Program:
    """Runs a release from its sources, with the notes that an installer would add. Raises Failed."""
    try:
        project = tomllib.loads((checkout / "pyproject.toml").read_text("utf-8"))["project"]
        pins, licence = (checkout / "requirements.txt").read_text("utf-8"), (checkout / "LICENSE").read_bytes()
        head = ["Metadata-Version: 2.4", "Name: awardsite", f"Version: {version}"]
        head += [f"Requires-Python: {project['requires-python']}", "License-File: LICENSE"]
        head += [f"Requires-Dist: {library}" for library in project["dependencies"]]
        scripts = ["[console_scripts]", *(f"{name} = {entry}" for name, entry in project["scripts"].items())]
    except (OSError, ValueError, KeyError) as error:
        raise Failed(f"it is not whole: {error}") from None
    notes = checkout / f"awardsite-{version}.dist-info"
    (notes / "licenses").mkdir(parents=True, exist_ok=True)
    (notes / "licenses/LICENSE").write_bytes(licence)
    for name, lines in (("METADATA", head), ("entry_points.txt", scripts)):
        (notes / name).write_bytes("".join(f"{line}\n" for line in lines).encode())
    return Program(_python_with(pins, needs, scratch), checkout)


def copy_of(root: Path, scratch: Path) -> Path:
    """Copies the site with its history, which a build reads to guard the numbers."""
    top = Path(tempfile.mkdtemp(dir=scratch))
    copy = top / (try_git(root, "rev-parse", "--show-prefix") or "")
    if repository := try_git(root, "rev-parse", "--show-toplevel"):
        try_git(top, "clone", "--quiet", "--shared", "--no-checkout", "--", repository, ".")
    # Links are followed, or a build could write through one into the site itself.
    shutil.copytree(
        root,
        copy,
        ignore=lambda folder, _: _NOT_COPIED if Path(folder) == root else (),
        ignore_dangling_symlinks=True,
        dirs_exist_ok=True,
    )
    return copy
