"""A new site is written beside the old one, and takes its place only when it is whole."""

import hashlib
import os
import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from site_builder.output.folder import Folder
from site_builder.output.ownership import MANIFEST, files_to_keep, manifest
from site_builder.output.swap import swap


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
    """Use it as a context manager, while holding the lock."""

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
            self._aside.rename(self._output)
        for repository in self._work.glob("*/.git"):
            if repository.is_dir() and not repository.is_symlink():
                self._output.mkdir(exist_ok=True)
                repository.rename(self._output / ".git")
        shutil.rmtree(self._work, ignore_errors=True)
