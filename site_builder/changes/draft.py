"""A change, carried out on a copy of the site, and then saved all at once."""

import os
import shutil
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from datetime import date, datetime
from pathlib import Path
from typing import Any

from site_builder.changes.copies import copied_files
from site_builder.changes.form import (
    AttachedPicture,
    Change,
    FileChange,
    Stale,
    is_behind_link,
    picture_bytes,
    table_in,
    with_names,
)
from site_builder.changes.patches import patched
from site_builder.changes.removals import remove_uploads
from site_builder.changes.renumberings import planned_renumbering
from site_builder.changes.tables import table_notes
from site_builder.config.event import Event
from site_builder.config.languages import load_language
from site_builder.config.loading import load_site
from site_builder.config.saving import bytes_of, put, remove_empty_folders, save_together
from site_builder.config.site import Site
from site_builder.config.toml_edits import rewritten
from site_builder.config.toml_file import moment_in, plain, read_toml
from site_builder.filing.stored_logs import SET_ASIDE
from site_builder.logs.store import layout
from site_builder.output.staging import exclusive
from site_builder.problems import Place, Problem, Problems, Stop, errors_only
from site_builder.problems.messages import Message, suggestion
from site_builder.standings.given.importing import results_file
from site_builder.standings.given.reader import read_results
from site_builder.standings.numbering.history import deletion_record
from site_builder.standings.numbering.renumbering import Renumbering, plan_renumbering, whole_ledger
from site_builder.support.files import SOURCE_FOLDERS, encoded_like, read_text
from site_builder.website.manage.hidden_entries import has_stand_ins, with_entries, with_stand_ins
from site_builder.website.manage.settings import story_fingerprint


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(os.path.realpath(source), target)
    except OSError:
        shutil.copyfile(source, target)


class Draft:
    def __init__(self, root: Path, scratch: Path, now: datetime, problems: Problems) -> None:
        self._root, self._now, self._problems = root, now, problems
        self.notes: list[Message] = []
        """What the reply says of removed uploads, imported tables and deleted events."""
        self.given_up: list[Renumbering] = []
        self.deleted: set[str] = set()
        self.folder = scratch / "site"
        self._before: dict[str, bytes | None] = {}
        self._after: dict[str, bytes | None] = {}
        self._copied_again: list[str] = []
        """The events that exist already. That is in order if the change would make them just as they are."""
        self.folder.mkdir()
        for name in ("site.toml", "cty.csv", *SOURCE_FOLDERS):
            if (root / name).is_dir():
                shutil.copytree(
                    root / name, self.folder / name, copy_function=_link_or_copy, ignore_dangling_symlinks=True
                )
            elif (root / name).is_file():
                _link_or_copy(str(root / name), str(self.folder / name))

    @property
    def paths(self) -> list[str]:
        """The paths of the files that differ from the site's."""
        return sorted(path for path, data in self._after.items() if data != self._before[path])

    def carry_out(self, change: Change, attachments: Sequence[AttachedPicture]) -> None:
        """Makes the change in the copy. Raises Stop with all entries' faults, or Stale if one came too late."""
        attachments = with_names(change, attachments)
        faults: list[Problem] = []
        kind = Stop
        alone = sum(entry.kind in ("picture", "table") and entry.value is not None for entry in change.entries) == 1
        for entry in change.entries:
            try:
                match entry.kind:
                    case "event":
                        self._copy_event(entry)
                    case "deletion":
                        self._delete_event(entry, change.language)
                    case "ledger":
                        self._renumber(entry)
                    case "logs" if not faults:
                        self._remove_uploads(entry)
                    case "table" if not faults:
                        self._table(entry, change, attachments, alone)
                    case "settings":
                        self._settings(entry)
                    case "story":
                        self._story(entry)
                    case "picture":
                        self._picture(entry, attachments, alone)
            except Stop as halt:
                faults += halt.problems
                kind = Stale if isinstance(halt, Stale) else kind
                if entry.kind == "event":
                    break
        for path in self._copied_again:
            if faults or any(name.startswith(f"{path}/") for name in self.paths):
                raise Stale.at(Place(path), "event_made_meanwhile")
        if faults:
            raise kind(*faults)

    def save(self, mark: str | None) -> None:
        """Writes every file or none."""
        root, paths = self._root, self.paths
        # Builds write ledgers, and filing writes logs.
        is_shared = any(path.startswith("logs/") or path.endswith(".csv") for path in paths)
        with exclusive(root, root / "logs", lambda: None) if is_shared else nullcontext():
            for path in paths:
                if bytes_of(root / path) != self._before[path]:
                    raise Stale.at(Place(path), "file_changed_meanwhile")
            for copy in filter(Path.is_file, sorted((self.folder / SET_ASIDE).rglob("*"))):
                layout.write(root, copy.relative_to(self.folder).as_posix(), copy.read_bytes())
            save_together(root, {path: self._after[path] for path in paths}, mark)

    def _write(self, path: str, data: bytes | None) -> None:
        if is_behind_link(self._root, path):
            raise Stop.at(Place(path), "change_meets_link")
        self._before.setdefault(path, bytes_of(self._root / path))
        self._after[path] = data
        put(self.folder / path, data)

    def _write_all(self, files: Mapping[str, bytes | None]) -> None:
        for path, data in files.items():
            self._write(path, data)

    def _event_in(self, folder: Path, entry: FileChange) -> tuple[Site, Event]:
        """Loads the site, as it is or as it would be, and finds the entry's event."""
        with errors_only() as problems:
            site = load_site(folder, problems, now=self._now)
        events = {event.id: event for event in site.events}
        if not (event := events.get(name := str(entry.event))):
            raise Stop.at(Place(entry.path), "change_names_no_event", event=name)
        return site, event

    def _text(self, path: str) -> str:
        return read_text(self.folder / path, path) if (self.folder / path).exists() else ""

    def _write_text(self, path: str, text: str) -> None:
        if text != self._text(path):
            self._write(path, encoded_like(bytes_of(self.folder / path) or b"", text))

    def _settings(self, entry: FileChange) -> None:
        data = self._data(entry.path)
        hidden: dict[str, str] = {}
        if has_stand_ins(entry.value):
            # By the callsigns that were hidden before the change, as on the organiser's page.
            data, hidden = with_stand_ins(load_site(self._root, Problems(), now=self._now), data)
        changed = patched(data, entry.value, entry.path)
        self._write_data(entry.path, with_entries(changed, lambda each: hidden.get(each, each)))

    def _data(self, path: str) -> dict[str, Any]:
        if not (self.folder / path).exists():
            return {}
        if not (parsed := read_toml(self.folder / path, path, problems := Problems())):
            raise Stop(*problems)
        data: dict[str, Any] = plain(parsed[0])
        return data

    def _write_data(self, path: str, data: dict[str, Any]) -> None:
        self._write_text(path, rewritten(self._text(path), data, path))

    def _story(self, entry: FileChange) -> None:
        given = entry.value if isinstance(entry.value, dict) else {"text": entry.value or ""}
        if not isinstance(given.get("text"), str):
            raise Stop.at(Place(entry.path), "change_gives_no_story")
        text = unicodedata.normalize("NFC", given["text"].replace("\r\n", "\n")).rstrip()
        old = self._text(entry.path)
        if text == old.rstrip():
            return
        if "was" in given and given["was"] != story_fingerprint(old):
            raise Stale.at(Place(entry.path), "story_changed_meanwhile")
        if text:
            self._write_text(entry.path, text + "\n")
        else:
            self._write(entry.path, None)

    def _picture(self, entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> None:
        data = None if entry.value is None else picture_bytes(entry, attachments, alone)
        if data and bytes_of(self.folder / entry.path) not in (None, data) and not entry.value.get("replace"):
            raise Stale.at(Place(entry.path), "picture_name_taken")
        self._write(entry.path, data)

    def _copy_event(self, entry: FileChange) -> None:
        given = entry.value if isinstance(entry.value, dict) else {}
        if type(start := moment_in(given.get("start"))) is not date:
            raise Stop.at(Place(entry.path), "change_gives_no_event")
        if (self.folder / entry.path).exists():
            self._copied_again.append(entry.path)
            shutil.rmtree(self.folder / entry.path)
        with errors_only() as problems:
            events = {event.id: event for event in load_site(self._root, problems).events}
        if not (old := events.get(like := str(given.get("like")))):
            raise Stop.at(Place(entry.path), "no_event_to_copy", event=like, advice=suggestion(like, events))
        for name, data in copied_files(old, start).items():
            self._write(f"{entry.path}/{name}", data)

    def _table(self, entry: FileChange, change: Change, attachments: Sequence[AttachedPicture], alone: bool) -> None:
        if entry.value is None:
            self._write(entry.path, None)
            return
        name, data = table_in(entry, attachments, alone)
        # The settings of a past event are valid only beside its results.
        for other in change.entries:
            if other.kind == "table" and other.value is not None and not (self.folder / other.path).exists():
                put(self.folder / other.path, b"")
        _, event = self._event_in(self.folder, entry)
        given = read_results(data, name, event, found := Problems())
        # Also before an error, since a column that was mistaken may be its cause.
        self.notes += table_notes(given, is_whole=not found.count("error"))
        try:
            self._write(entry.path, results_file(given, name, event, self._now, found))
        finally:
            self._problems.extend(found)

    def _remove_uploads(self, entry: FileChange) -> None:
        site, event = self._event_in(self.folder, entry)
        for note, paths in remove_uploads(site, event, entry, self._now):
            self.notes.append(note)
            self._write_all({path: bytes_of(self.folder / path) for path in paths})

    def _renumber(self, entry: FileChange) -> None:
        # From the site itself, where git's history shows what the ledger has lost.
        site, event = self._event_in(self._root, entry)
        if not (plan := planned_renumbering(site, event, entry, self._now)):
            return
        self.given_up.append(plan)
        self._write_all(plan.files())
        # An old acknowledgement would silence the warning about the next holder of a number.
        awards, rules = {plan.ledger.as_today(row).key[0] for row in plan.rows}, self._data(event.source.path)
        known = rules.get("numbers", {}).get("withdrawn", {})
        if outdated := [award for award in known if award.lower() in awards]:
            for award in outdated:
                del known[award]
            self._write_data(event.source.path, rules)

    def _delete_event(self, entry: FileChange, code: str | None) -> None:
        """Deletes the event with its logs. A copy is kept outside git, and a record tells the ledger's guard."""
        record = deletion_record(str(entry.event))
        if not (self._root / entry.path).exists() and (self._root / record).exists():
            return
        site, event = self._event_in(self._root, entry)
        with errors_only() as problems:
            plan = plan_renumbering(whole_ledger(site, event, self._now, problems), None, self._now)
        self._write(record, plan.deletion_record())
        aside = self.folder / SET_ASIDE / f"deleted-{event.id}-{self._now:%Y%m%d-%H%M%S}"
        put(self.folder / SET_ASIDE / ".gitignore", b"*\n")
        folders = (self._root / entry.path, self._root / "logs" / event.id)
        found = (path for folder in folders for path in (folder, *folder.rglob("*")))
        paths = [path.relative_to(self._root).as_posix() for path in found if path.is_file() or path.is_symlink()]
        for path in paths:
            self._write(path, None)
            put(aside / path, self._before[path])
        remove_empty_folders(self.folder, paths)
        self.given_up.append(plan)
        self.deleted.add(event.id)
        codes = site.settings.languages
        language = load_language(
            next(each for each in (code, "en", *codes) if each and each in codes), site, Problems()
        )
        self.notes.append(Message("event_is_deleted", event=language.text(event.rules.title)))
