"""Digests of all that an old event's scores and files are made from. They go by content, never by a file's time."""

import hashlib
import os
import re
import sys
import zlib
from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.files import files_below
from site_builder.theme import BUILT_IN, theme_folders

_PACKAGE = Path(__file__).resolve().parent.parent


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
        """Without the ledger, which every build reads afresh."""
        folder = self._site.event(event_id).folder
        return event_id, _digest(folder, (path for path in _files(folder) if path != folder / "issued.csv"))

    def _of_scores(self, event_id: str) -> tuple[object, ...]:
        root = self._site.root
        logs = dict(files_below(root / "logs" / event_id, root.resolve()))
        refused = [(path.relative_to(root).as_posix(), refusal.args) for path, refusal in logs.items() if refusal]
        read = _digest(root, (path for path, refusal in logs.items() if not refusal))
        return self._shared, self.of_rules(event_id), refused, read

    def of_files(self, event: Event) -> tuple[object, ...]:
        """Apart from what numbering and the other events decide."""
        return self.of_scores(event.id), self._theme, self._site.settings.base_url
