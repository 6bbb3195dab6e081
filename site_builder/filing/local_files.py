"""The files and folders that are named to `add`, as uploads."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from site_builder.filing.uploads import Upload
from site_builder.logs.faults import Unreadable
from site_builder.logs.files import file_bytes, files_below, without_surrogates
from site_builder.problems import Problems


def uploads_from(paths: Iterable[Path], root: Path, problems: Problems) -> Iterator[Upload]:
    for named in paths:
        found = list(files_below(named.resolve(), named.resolve())) if named.is_dir() else [(named, None)]
        if not found:
            problems.error(named.as_posix(), 1, "there is no log in this folder", "name a log file")
        for path, refusal in found:
            path = named / path.relative_to(named.resolve()) if named.is_dir() else path
            try:
                if refusal:
                    raise refusal
                yield Upload(
                    without_surrogates(path.as_posix()),
                    without_surrogates(_path_below_home(path, root)),
                    file_bytes(path),
                )
            except Unreadable as fault:
                problems.error(without_surrogates(path.as_posix()), fault.line, fault.cause, fault.fix)


def _path_below_home(path: Path, root: Path) -> str:
    """The organiser's home folder or site may be named after a station, which does not make every log that one's."""
    for shared in (root, Path.home()):
        if path.is_relative_to(shared):
            path = path.relative_to(shared)
    return "/".join(part for part in path.parts if part not in (path.anchor, ".."))
