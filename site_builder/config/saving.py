"""Saves several of a site's files as one step. If the program is killed, the next reading of the site finishes it."""

import base64
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

from site_builder.problems import Place, Problems, Stop
from site_builder.support.files import replace_file

JOURNAL = ".awardsite-change.json"
"""Holds all that is to be written, from before the first write until after the last."""


def bytes_of(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def put(path: Path, data: bytes | None) -> None:
    """Writes or removes a file. A new file takes the place of the old, so nothing is written through a hard link."""
    if data is None:
        path.unlink(missing_ok=True)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(path, data)


def remove_empty_folders(root: Path, removed: Iterable[str]) -> None:
    """Removes the two folders of each event that has lost these files, if no file is left in them."""
    events = {name.split("/")[1] for name in removed if name.count("/") > 1}
    for folder in (root / top / event for top in ("events", "logs") for event in events):
        if folder.is_dir() and all(path.is_dir() and not path.is_symlink() for path in folder.rglob("*")):
            shutil.rmtree(folder, ignore_errors=True)


def digest(data: bytes | None) -> str | None:
    return None if data is None else hashlib.sha256(data).hexdigest()


def _lock(root: Path) -> AbstractContextManager[Any]:
    """Keeps a build that starts meanwhile from finishing what is still being saved."""
    from filelock import FileLock

    name = digest(os.fsencode(os.path.normcase(root)))
    return FileLock(Path(tempfile.gettempdir(), f"awardsite-saving-{name}.lock"), mode=0o666)


def save_together(root: Path, files: Mapping[str, bytes | None], mark: str | None = None) -> None:
    """Writes every file or none. None removes a file. `mark` is what `finish_saving` would return."""
    # Files that settings name come before them and go after them, for a build that is already reading.
    names = sorted(files, key=lambda name: (files[name] is None, name.endswith(".toml")))
    with _lock(root):
        before = {name: bytes_of(root / name) for name in names}
        folders = {root / folder for name in names for folder in Path(name).parents}
        new_folders = sorted((folder for folder in folders if not folder.exists()), reverse=True)
        encoded = {name: base64.b64encode(data).decode() for name, data in files.items() if data is not None}
        steps = [(name, digest(before[name]), encoded.get(name)) for name in names]
        put(root / JOURNAL, json.dumps({"mark": mark, "steps": steps}).encode())
        try:
            for name in names:
                put(root / name, files[name])
        except BaseException:
            for name in reversed(names):
                if bytes_of(root / name) != before[name]:
                    put(root / name, before[name])
            for folder in new_folders:
                with suppress(OSError):
                    folder.rmdir()
            put(root / JOURNAL, None)
            raise
        remove_empty_folders(root, (name for name in names if files[name] is None))
        put(root / JOURNAL, None)


def finish_saving(root: Path, problems: Problems) -> str | None:
    """Writes what a killed `save_together` left unwritten, and returns its mark if all of it is then in place."""
    unfinished = root / f".{JOURNAL}.new"
    if not (root / JOURNAL).exists() and not unfinished.exists():
        return None
    with _lock(root):
        unfinished.unlink(missing_ok=True)
        if (journal := bytes_of(root / JOURNAL)) is None:
            return None
        mark, steps = _read_journal(root, journal)
        for name, before, data in steps:
            present = bytes_of(root / name)
            if digest(present) == before:
                put(root / name, data)
            elif present != data:
                problems.add_warning(Place(name), "edited_after_interrupted_change")
                mark = None
        remove_empty_folders(root, (name for name, _, data in steps if data is None))
        put(root / JOURNAL, None)
        return mark


def _read_journal(root: Path, journal: bytes) -> tuple[str | None, list[tuple[str, str | None, bytes | None]]]:
    with suppress(ValueError, LookupError, TypeError):
        noted = json.loads(journal)
        steps = [(name, old, None if new is None else base64.b64decode(new)) for name, old, new in noted["steps"]]
        folders = {(root / name).resolve() for name in ("events", "logs")}
        if all(name == "site.toml" or folders & set((root / name).resolve().parents) for name, _, _ in steps):
            return noted["mark"], steps
    raise Stop.at(Place(JOURNAL), "interrupted_change_unreadable")
