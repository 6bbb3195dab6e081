"""A new site is written beside the old one, and takes its place only when it is whole and the folder is ours."""

import ctypes
import hashlib
import os
import shutil
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from site_builder.output.folder import Folder
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.support.files import CACHE_FOLDER, SOURCE_FOLDERS, is_folder_settings

_AT_FDCWD = -100
_EXCHANGE = 2  # RENAME_EXCHANGE on Linux, RENAME_SWAP on macOS
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2)  # seconds
MANIFEST = ".awardsite-files"
KEPT = (".git", "CNAME", ".gitkeep", ".gitignore", ".gitattributes", ".nojekyll")
_SOURCES = (*SOURCE_FOLDERS, CACHE_FOLDER, "site_builder", ".git", ".github")


def swap(new: Path, live: Path, aside: Path) -> None:
    """`new` becomes `live`. The old folder ends up at `new` or at `aside`."""
    if not live.exists():
        _rename(new, live)
    elif not _exchange(new, live):
        # Two steps, with a moment in which there is no site; after a crash there, `aside` is put back.
        _rename(live, aside)
        _rename(new, live)


def _rename(folder: Path, target: Path) -> None:
    """Renames a folder, with patience: Windows refuses while a virus scanner has one of its files open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            folder.rename(target)
            return
        time.sleep(pause)
    folder.rename(target)


def _exchange(first: Path, second: Path) -> bool:
    """Exchanges two folders in one step, where the system and the file system can."""
    one, other = os.fsencode(first), os.fsencode(second)
    try:
        if sys.platform == "linux":
            return bool(ctypes.CDLL(None).renameat2(_AT_FDCWD, one, _AT_FDCWD, other, _EXCHANGE) == 0)
        if sys.platform == "darwin":
            return bool(ctypes.CDLL(None).renamex_np(one, other, _EXCHANGE) == 0)
    except AttributeError:  # an older C library
        pass
    return False


def manifest(names: Iterable[str]) -> str:
    return "".join(f"{name}\n" for name in sorted(names))


def refuse_overlap(output: Path, root: Path, display_path: str) -> None:
    sources = [(root / name).resolve() for name in _SOURCES]
    if _holds(output, root) or any(_holds(output, source) or _holds(source, output) for source in sources):
        raise Stop.at(Place(display_path), "output_among_sources")
    if any(path.exists() and not path.is_dir() for path in (output, *output.parents)):
        raise Stop.at(Place(display_path), "output_is_a_file")
    if os.path.ismount(output):
        raise Stop.at(Place(display_path), "output_is_a_drive")


def _holds(outer: Path, inner: Path) -> bool:
    # samefile sees through the other case of a name on macOS and Windows.
    return inner.is_relative_to(outer) or (
        outer.exists() and any(path.exists() and path.samefile(outer) for path in (inner, *inner.parents))
    )


def files_to_keep(output: Path, display_path: str) -> list[str]:
    """What the builder did not write but leaves in place. Anything else that it did not write stops the build."""
    listing = output / MANIFEST
    ours = {MANIFEST, *listing.read_text("utf-8", "replace").split("\n")} if listing.is_file() else set()
    kept = []
    for name in _files(output) if output.is_dir() else ():
        if name in ours:
            continue
        if name not in KEPT and not is_folder_settings(name.rpartition("/")[2]):
            was_built = not ours and (output / "sitemap.xml").is_file()
            if_built = Message("output_lost_its_listing", listing=MANIFEST) if was_built else ""
            raise Stop.at(Place(f"{display_path}/{name}"), "output_holds_other_file", if_built=if_built)
        kept.append(name)
    return kept


def _files(folder: Path | str, prefix: str = "") -> Iterator[str]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False) and prefix + entry.name not in KEPT:
                yield from _files(entry.path, f"{prefix}{entry.name}/")
            else:
                yield prefix + entry.name


@contextmanager
def exclusive(root: Path, output: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """One build at a time for each site and each output folder. The system frees the lock of a killed build."""
    with ExitStack() as locks:
        for path in (root, output):
            name = hashlib.sha256(os.fsencode(os.path.normcase(path))).hexdigest()[:24]
            lock = FileLock(Path(tempfile.gettempdir(), f"awardsite-{name}.lock"), mode=0o666)
            try:
                locks.enter_context(lock.acquire(blocking=False))
            except Timeout:
                on_wait()
                locks.enter_context(lock.acquire())
        yield


class Staging:
    """The folder in which a new site is written. Use it as a context manager, while holding the lock."""

    def __init__(self, output: Path, shown: str) -> None:
        self._output = output
        self._display_path = shown
        self._work = output.with_name(f".{output.name}.building")
        self._aside = self._work / "previous"
        # A name of its own, since a killed build's workers may still be writing.
        self._new = self._work / uuid.uuid4().hex[:8]

    def __enter__(self) -> Folder:
        self._tidy()
        files_to_keep(self._output, self._display_path)
        self._new.mkdir(parents=True)
        return Folder(self._new, self._output if (self._output / MANIFEST).is_file() else None)

    def __exit__(self, *error: object) -> None:
        self._tidy()

    def finish(self, folder: Folder) -> None:
        """All that can still fail before the swap."""
        folder.write(MANIFEST, manifest(folder.sizes))
        for name in files_to_keep(self._output, self._display_path):
            old, new = self._output / name, self._new / name
            if (old.is_file() or old.is_symlink()) and new.parent.is_dir():
                new.unlink(missing_ok=True)
                shutil.copy2(old, new, follow_symlinks=False)
        if self._output.exists():
            shutil.copymode(self._output, self._new)

    def publish(self) -> None:
        swap(self._new, self._output, self._aside)

    def _tidy(self) -> None:
        """Finish what this build or a killed one left in the work folder."""
        if not self._work.exists():
            return
        if self._aside.exists() and not self._output.exists():
            _rename(self._aside, self._output)
        for repository in self._work.glob("*/.git"):
            if repository.is_dir() and not repository.is_symlink():
                self._output.mkdir(exist_ok=True)
                _rename(repository, self._output / ".git")
        shutil.rmtree(self._work, ignore_errors=True)
