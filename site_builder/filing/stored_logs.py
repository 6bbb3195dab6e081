"""The logs that an event already has, and the changes that filing makes to them."""

import hashlib
import os
from collections import defaultdict
from itertools import count
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.corrections import Credit, Shift
from site_builder.config.event import Event
from site_builder.filing.attribution import (
    Attributor,
    among,
    concat_owned,
    distinct,
    identities,
    scorable,
    stored_bytes,
    with_column,
)
from site_builder.logs.faults import Faults
from site_builder.logs.files import files_below, is_ignored_file
from site_builder.logs.listeners import listener_named
from site_builder.logs.reading import LogReader
from site_builder.logs.stations import stations_of
from site_builder.problems import Problems, stop
from site_builder.textfiles import replace_file

SET_ASIDE = ".replaced"


def _names_log(correction: Credit | Shift, path: str) -> bool:
    return "/" + (correction.log or "").replace("\\", "/").strip("/") + "/" in f"/{path}/"


class StoredLogs:
    """An event's activators' logs, or its listeners'. Nothing changes on disk before `save`."""

    def __init__(self, root: Path, event: Event, attributor: Attributor, listeners: bool) -> None:
        self._root, self._event, self._listeners = root, event, listeners
        self._folder = f"logs/{event.id}/" + ("swl/" if listeners else "")
        self._logs_in: dict[str, list[str]] = {}
        """By file on disk: its own path, or those of an archive's members."""
        rows = concat_owned(self._read())
        self.existing = attributor.attribute(event, rows, rows["file"])
        self._kept = self.existing
        self._opened: set[str] = set()
        """The files on disk that are to be written again."""
        self._arriving: dict[str, list[pa.Table]] = defaultdict(list)

    def _read(self) -> list[pa.Table]:
        tables, event = [], self._event
        reader = LogReader(Problems(), event.period, self._listeners)
        for path, refusal in files_below(self._root / "logs" / event.id, self._root):
            name = path.relative_to(self._root).as_posix()
            if (
                refusal
                or not path.is_file()
                or name.lower().startswith(f"logs/{event.id}/swl/".lower()) != self._listeners
            ):
                continue
            logs = reader.read_path(path, name)
            self._logs_in[name] = [log.file for log in logs]
            for log in (log for log in logs if log.contacts):
                rows = scorable(log.contacts, event, self._listeners, Faults())
                if self._listeners:
                    owner = listener_named(log.file[len(self._folder) :])
                else:
                    owner = stations_of(rows, event.stations, below=self._folder)
                tables.append(with_column(rows, "owner", owner))
        return tables

    def name_for(self, rows: pa.Table, owner: str | None, source: str) -> str:
        """Where one owner's rows of an arriving file go: <CALL>.adi, unless a correction knows the file by name."""
        by_name = self._corrections_by_name(owner)
        own = f"{owner or 'log'}.adi"
        # The upload form makes people add .txt to a name.
        for known_as in (source, source.removesuffix(".txt"), *self._earlier_names(rows, by_name)):
            parts = [
                part for part in known_as.split("/") if part and not is_ignored_file(part) and part.lower() != "swl"
            ]
            tails = [parts[-length:] for length in range(1, len(parts) + 1)]
            named = [c for c in by_name if any(_names_log(c, self._folder + "/".join(tail)) for tail in tails)]
            if named:
                choices = [self._folder + "/".join(names) for tail in tails for names in ([*tail[:-1], own], tail)]
                best = max(choices, key=lambda path: sum(_names_log(correction, path) for correction in named))
                if self._listeners and listener_named(best.removeprefix(self._folder)) != owner:
                    # A listener is known only by the path, and the corrections match a folder of this name too.
                    return f"{best}/{own}"
                return best
        return self._folder + own

    def _corrections_by_name(self, owner: str | None) -> list[Credit | Shift]:
        corrections = self._event.corrections
        credits = [] if self._listeners else [credit for credit in corrections.credit if credit.logged in (None, owner)]
        stations = {owner, *(credit.station for credit in credits)}
        found: list[Credit | Shift] = [*credits, *(shift for shift in corrections.shift if shift.station in stations)]
        return [correction for correction in found if correction.log]

    def _earlier_names(self, rows: pa.Table, by_name: list[Credit | Shift]) -> list[str]:
        """Corrected logs that share a record with this one: it is the same log, sent again under another name."""
        corrected = [file for file in distinct(self.existing, "file") if any(_names_log(c, file) for c in by_name)]
        arriving = identities(rows, "owner", "time") if corrected else set()
        return [
            file[len(self._folder) :]
            for file in corrected
            if arriving & identities(self.existing.filter(pc.equal(self.existing["file"], file)), "owner", "time")
        ]

    def remove(self, station: str) -> None:
        theirs = among(self._kept["counts_for"], [station])
        files = set(distinct(self._kept.filter(theirs), "file"))
        self._opened.update(name for name, logs in self._logs_in.items() if files.intersection(logs))
        self._kept = self._kept.filter(pc.invert(theirs))

    def put(self, path: str, rows: pa.Table) -> str:
        """Returns where they went: beside a file that someone put there by hand, and not into it."""
        by_name = self._event.corrections.credit + self._event.corrections.shift
        name = path.removeprefix(self._folder)
        for number in count():
            in_the_way = next((file for file in self._logs_in if f"{path}/".startswith(f"{file}/")), None)
            aside = f"{self._folder}added{'-again' * number}/{name}"
            if in_the_way is None:
                if not os.path.lexists(self._root / path):
                    break
            elif (
                in_the_way in self._opened
                or self._is_ours(in_the_way)
                or any(_names_log(c, path) and not _names_log(c, aside) for c in by_name if c.log)
            ):
                self._opened.add(in_the_way)
                break
            path = aside
        self._arriving[path].append(rows)
        return path

    def _is_ours(self, name: str) -> bool:
        """Whether writing the file again would lose nothing."""
        rows = self.existing.filter(pc.equal(self.existing["file"], name))
        return (self._root / name).read_bytes().replace(b"\r\n", b"\n") == stored_bytes(rows, self._listeners)

    def save(self) -> tuple[set[str], list[str]]:
        """Returns the paths that changed, and where copies were kept of the files that lost something."""
        wanted = {}
        for file in {*self._arriving, *(log for name in self._opened for log in self._logs_in[name])}:
            if rows := concat_owned([self._kept.filter(pc.equal(self._kept["file"], file)), *self._arriving[file]]):
                wanted[file] = stored_bytes(rows, self._listeners)
        for file in wanted:
            if not (self._root / file).resolve().is_relative_to(self._root):
                raise stop(
                    file, 1, "this path has a link to a place outside the site", "replace the link with a folder"
                )
        old = {name: (self._root / name).read_bytes() for name in sorted(self._opened)}
        losing = [name for name in old if not set(old[name].splitlines()) <= set(wanted.get(name, b"").splitlines())]
        copies = [self._set_aside(name, old[name]) for name in losing]
        gone = old.keys() - wanted.keys()
        for archive in (name for name in gone if any(file.startswith(f"{name}/") for file in wanted)):
            (self._root / archive).unlink()  # a folder of the same name takes its place
        changed = {file for file in wanted if wanted[file] != old.get(file)}
        for file in changed:
            (self._root / file).parent.mkdir(parents=True, exist_ok=True)
            replace_file(self._root / file, wanted[file])
        for name in gone:
            if (self._root / name).is_file():
                (self._root / name).unlink()
        return changed | gone, copies

    def _set_aside(self, name: str, data: bytes) -> str:
        copy = f"{SET_ASIDE}/{self._event.id}/{hashlib.sha256(data).hexdigest()[:8]}-{name.rpartition('/')[2]}"
        (self._root / copy).parent.mkdir(parents=True, exist_ok=True)
        (self._root / SET_ASIDE / ".gitignore").write_bytes(b"*\n")
        replace_file(self._root / copy, data)
        return copy
