"""A folder of finished work. An entry is named by a digest of all that it was made from, so it is never out of date."""

import gc
import hashlib
import json
import os
import re
import shutil
import sys
import tempfile
import uuid
import weakref
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from site_builder.config.event import Event
from site_builder.config.frozen import FROZEN_FILES, frozen_texts
from site_builder.config.site import Site
from site_builder.config.theme import BUILT_IN, theme_folders
from site_builder.logs.store.layout import event_files
from site_builder.output.folder import Folder
from site_builder.problems import Problem
from site_builder.support.files import CACHE_FOLDER

_CHECKSUM, _NOTE, _FILES = "checksum", "note.json", "files.zip"
Note = dict[str, Any]
"""What JSON can hold."""
_PACKAGE = Path(__file__).resolve().parents[2]


def problems_to_note(problems: list[Problem]) -> list[tuple[Any, ...]]:
    return [astuple(problem) for problem in problems]


def problems_in(note: Note) -> list[Problem]:
    return [Problem(*fields) for fields in note["problems"]]


def _checksum(name: str, folder: Path) -> bytes:
    """Sums an entry's files under its name, so that Publish can tell by the sums alone whether the cache changed."""
    paths = sorted(path for path in folder.iterdir() if path.name != _CHECKSUM)
    return "\n".join([name, *(f"{zlib.crc32(path.read_bytes()):08x} {path.name}" for path in paths)]).encode()


@dataclass(frozen=True)
class CacheEntry:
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


def write_through(entry: CacheEntry, job: Callable[[Folder], Note | None] | None, folder: Folder) -> Note:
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
    """The cache in a site's folder. Without a root that can be written, it lasts only as long as this object."""

    def __init__(self, root: Path | None) -> None:
        self._root = root
        self._folder: Path | None = None
        self._used: set[str] = {".gitignore"}

    def entry(self, kind: str, *inputs: object) -> CacheEntry:
        """The inputs count by their `repr`."""
        self._folder = self._folder or self._own_folder() or self._temporary_folder()
        name = f"{kind}-{hashlib.sha256(ascii(inputs).encode()).hexdigest()[:32]}"
        self._used.add(name)
        return CacheEntry(self._folder / name)

    def outlive(self, reader: object) -> None:
        """Keeps the entries for as long as this reader lives."""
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


def _content(path: Path) -> str:
    try:
        if not path.is_file():  # a pipe would never end
            return f"exists: {path.exists()}"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        return str(error.strerror)


def _digest(folder: Path, paths: Iterable[Path]) -> str:
    listed = sorted((path.relative_to(folder).as_posix(), _content(path)) for path in paths)
    return hashlib.sha256(ascii(listed).encode()).hexdigest()


def _files(folder: Path) -> list[Path]:
    return [
        Path(parent, name)
        for parent, _, names in os.walk(folder, followlinks=True)
        for name in names
        if not name.endswith(".pyc")
    ]


@cache
def _builder() -> tuple[object, ...]:
    """Our own files, and the versions of Python and of every installed library."""
    libraries = sorted({path.name for folder in sys.path for path in Path(folder).glob("*.dist-info")})
    own = [_digest(folder, _files(folder)) for folder in (_PACKAGE, BUILT_IN)]
    return sys.version, sys.platform, zlib.ZLIB_RUNTIME_VERSION, libraries, own


class Inputs:
    def __init__(self, site: Site) -> None:
        self._site = site
        self.of_scores = cache(self._of_scores)
        self.of_rules = cache(self._of_rules)

    @cached_property
    def _shared(self) -> tuple[object, ...]:
        root = self._site.root
        return _builder(), _digest(root, [root / "site.toml", root / "cty.csv"])

    @cached_property
    def _theme(self) -> list[str]:
        return [_digest(folder, _files(folder)) for folder in theme_folders(self._site)[:-1]]

    @cached_property
    def theme_uses_now(self) -> bool:
        paths = (path for folder in theme_folders(self._site)[:-1] for path in _files(folder / "templates"))
        return any(re.search(rb"\bnow\b", path.read_bytes().replace(b"\0", b"")) for path in paths if path.is_file())

    def _of_rules(self, event_id: str) -> tuple[str, str]:
        """Digests an event's folder without the ledger, which every build reads afresh.

        What the event keeps for its final results counts the same before and after a build has written it.
        """
        event = self._site.event(event_id)
        records = {event.folder / name for name in ("issued.csv", *FROZEN_FILES)}
        frozen = hashlib.sha256("".join(frozen_texts(self._site, event).values()).encode()).hexdigest()
        return event_id, _digest(event.folder, set(_files(event.folder)) - records) + frozen

    def _of_scores(self, event_id: str) -> tuple[object, ...]:
        root = self._site.root
        logs = dict(event_files(root, event_id))
        refused = [(path.relative_to(root).as_posix(), refusal.args) for path, refusal in logs.items() if refusal]
        read = _digest(root, (path for path, refusal in logs.items() if not refusal))
        return self._shared, self.of_rules(event_id), refused, read

    def of_files(self, event: Event) -> tuple[object, ...]:
        """All that an event's files depend on, apart from what numbering and the other events decide."""
        return self.of_scores(event.id), self._theme, self._site.settings.base_url
