"""Where the files of the log store lie, and how several of them are written or deleted in one step."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from site_builder.logs.faults import Unreadable
from site_builder.logs.files import OWNERS_FOLDER, UPLOADS, files_below, is_upload
from site_builder.problems import Place, Stop
from site_builder.support.files import replace_file

NO_OWNER = "log"
SNAPSHOT = "online-"
REMOVAL = ".removed"
UNFINISHED = ".unfinished"
"""Lists the files of an event that do not count, because a change to them is under way or was cut off."""
_REMOVAL = re.compile(OWNERS_FOLDER + r"[0-9a-f-]+\.removed$", re.IGNORECASE)


def is_snapshot(path: str) -> bool:
    """Whether it is the file of an online logbook, which each poll overwrites."""
    return is_upload(path) and path.rpartition("/")[2].startswith(SNAPSHOT)


def is_removal(path: str) -> bool:
    return bool(_REMOVAL.search(path))


def _unfinished(folder: Path) -> list[Path]:
    try:
        names = (folder / UNFINISHED).read_text("utf-8", "replace").splitlines()
    except OSError:
        return []
    return [folder / name for name in names if (is_upload(name) or is_removal(name)) and ".." not in name.split("/")]


def event_files(root: Path, event_id: str) -> list[tuple[Path, Unreadable | None]]:
    """Lists the files that count below logs/<event>/, as `files_below` does."""
    folder = root / "logs" / event_id
    unfinished = set(_unfinished(folder))
    return [found for found in files_below(folder, root.resolve()) if found[0] not in unfinished]


def folder_for(root: Path, event_id: str, role_folder: str, owner: str | None) -> str:
    """Picks an owner's folder. It takes the letter case of folders that exist, and goes round a file in its way."""
    path = f"logs/{event_id}"
    for wanted in filter(None, (role_folder.strip("/"), UPLOADS, owner or NO_OWNER)):
        names = sorted(os.listdir(root / path)) if (root / path).is_dir() else []
        taken = {name.casefold(): name for name in names} | {name.casefold(): name for name in names if name == wanted}
        name, number = taken.get(wanted.casefold(), wanted), 1
        while wanted == UPLOADS and name.casefold() in taken and not (root / path / name).is_dir():
            number += 1
            name = f"{UPLOADS}-{number}"
        path += f"/{name}"
    return path


@contextmanager
def writing_to(path: str) -> Iterator[None]:
    """Turns a failure of the disk into an error at the site's own path."""
    try:
        yield
    except PermissionError:
        raise Stop.at(Place(path), "store_not_writable") from None
    except OSError as error:
        raise Stop.at(Place(path), "store_write_failed", reason=error.strerror or str(error)) from None


def write(root: Path, path: str, data: bytes) -> None:
    with writing_to(path):
        if not (root / path).resolve().is_relative_to(root.resolve()):
            raise Stop.at(Place(path), "stored_log_behind_link")
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        replace_file(root / path, data)


def _tidy(root: Path, folder: str) -> None:
    """Deletes the files that do not count, and then their list."""
    for path in [*_unfinished(root / folder), root / folder / UNFINISHED]:
        if path.parent.resolve().is_relative_to(root.resolve()) and path.is_file():
            path.unlink()


def save(root: Path, files: Mapping[str, bytes | None]) -> None:
    """Writes new files, or deletes those given as None, so that after a crash each event has all of it or none.

    Several files of one event must be all new or all deleted. If the disk fails, nothing has changed.
    """
    by_event: dict[str, list[str]] = defaultdict(list)
    for path in sorted(files):
        by_event["/".join(path.split("/")[:2])].append(path)
    for folder in by_event:
        with writing_to(folder):
            _tidy(root, folder)
    is_one_step = len(files) == 1
    try:
        for folder, paths in by_event.items():
            listed = [path for path in paths if files[path] is None or not (root / path).exists()]
            if not is_one_step or files[paths[0]] is None:
                names = "".join(path.removeprefix(f"{folder}/") + "\n" for path in listed)
                write(root, f"{folder}/{UNFINISHED}", names.encode())
            for path in paths:
                if (data := files[path]) is not None:
                    write(root, path, data)
        for folder, paths in by_event.items():
            if files[paths[0]] is not None:
                with writing_to(folder):
                    (root / folder / UNFINISHED).unlink(missing_ok=True)
    finally:
        for folder in by_event:
            with suppress(OSError):  # what is listed does not count, and the next change deletes it
                _tidy(root, folder)
