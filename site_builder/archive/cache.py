"""A folder of finished work. An entry is named by all that it was made from, so it is never out of date."""

import gc
import hashlib
import json
import os
import shutil
import tempfile
import uuid
import weakref
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from site_builder.file_names import CACHE_FOLDER
from site_builder.output.folder import Folder
from site_builder.problems import Problem

_CHECKSUM, _NOTE, _FILES = "checksum", "note.json", "files.zip"
Note = dict[str, Any]
"""What JSON can hold."""


def problems_to_note(problems: list[Problem]) -> list[tuple[Any, ...]]:
    return [astuple(problem) for problem in problems]


def problems_in(note: Note) -> list[Problem]:
    return [Problem(*fields) for fields in note["problems"]]


def _checksum(name: str, folder: Path) -> bytes:
    """It holds the entry's name, so the Publish workflow can tell by these files alone whether the cache changed."""
    paths = sorted(path for path in folder.iterdir() if path.name != _CHECKSUM)
    return "\n".join([name, *(f"{zlib.crc32(path.read_bytes()):08x} {path.name}" for path in paths)]).encode()


@dataclass(frozen=True)
class Entry:
    folder: Path

    def is_whole(self) -> bool:
        try:
            return (self.folder / _CHECKSUM).read_bytes() == _checksum(self.folder.name, self.folder)
        except OSError:
            return False

    def note(self) -> Note:
        note: Note = json.loads((self.folder / _NOTE).read_bytes())
        return note

    @contextmanager
    def making(self) -> Iterator[tuple[Path, Note]]:
        """Gives a folder and a note to fill, which become the entry only if that ends well."""
        draft, note = self.folder.with_name(uuid.uuid4().hex), Note()
        draft.mkdir()
        try:
            yield draft, note
            (draft / _NOTE).write_text(json.dumps(note), "ascii")
            (draft / _CHECKSUM).write_bytes(_checksum(self.folder.name, draft))
            _remove(self.folder)
            draft.rename(self.folder)
        finally:
            _remove(draft)


def write_through(entry: Entry, job: Callable[[Folder], Note | None] | None, folder: Folder) -> Note:
    """Writes the entry's files into the site. With a job, the entry is made from what that writes and returns."""
    if job:
        with entry.making() as (draft, note), ZipFile(draft / _FILES, "w") as files:
            note.update(job(_Zipping(files, folder)) or {})
        gc.collect(0)  # a build pauses the collector, and each event leaves megabytes in cycles
        return entry.note()
    with ZipFile(entry.folder / _FILES) as files:
        for name in files.namelist():
            if Path(name).anchor or ".." in Path(name).parts:
                raise OSError(f"{entry.folder} was not written by awardsite; delete it")
            folder.write(name, files.read(name))
    return entry.note()


class _Zipping(Folder):
    def __init__(self, files: ZipFile, site: Folder) -> None:
        super().__init__(None)
        self._files, self._site = files, site

    def write(self, name: str, content: bytes | str) -> None:
        data = content.encode() if isinstance(content, str) else content
        self._files.writestr(name, data)
        self._site.write(name, data)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


class Cache:
    """In the site's folder. Without a root, or where that cannot be written, it lasts only as long as this object."""

    def __init__(self, root: Path | None) -> None:
        self._root = root
        self._folder: Path | None = None
        self._used: set[str] = {".gitignore"}

    def entry(self, kind: str, *inputs: object) -> Entry:
        """The inputs count by their `repr`."""
        self._folder = self._folder or self._own_folder() or self._temporary_folder()
        name = f"{kind}-{hashlib.sha256(ascii(inputs).encode()).hexdigest()[:32]}"
        self._used.add(name)
        return Entry(self._folder / name)

    def outlive(self, reader: object) -> None:
        """For one that goes on reading from the entries."""
        weakref.finalize(reader, lambda cache: None, self)

    def drop_unused(self) -> None:
        folder = self._root and self._root / CACHE_FOLDER
        if folder and folder.is_dir() and not folder.is_symlink():
            with suppress(OSError):
                for name in set(os.listdir(folder)) - self._used:
                    _remove(folder / name)

    def _own_folder(self) -> Path | None:
        if not self._root or (folder := self._root / CACHE_FOLDER).is_symlink():
            return None
        try:
            folder.mkdir(exist_ok=True)
            _remove(folder / ".gitignore")
            (folder / ".gitignore").write_bytes(b"*\n")
        except OSError:
            return None
        return folder

    def _temporary_folder(self) -> Path:
        folder = tempfile.mkdtemp(prefix="awardsite-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return Path(folder)
