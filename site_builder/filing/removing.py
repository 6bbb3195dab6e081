"""Takes uploads back, and restores them. A removal only adds markers, so it can be undone exactly."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime

import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor, ContactIndex
from site_builder.filing.stored_logs import StoredLogs, operators_of
from site_builder.filing.storing import part_of
from site_builder.filing.uploads import Sender
from site_builder.logs.readers.sources import digest, name_digest, parts_text
from site_builder.logs.store import layout
from site_builder.logs.store.counting import is_named, name_before_format_3
from site_builder.logs.store.records import Log
from site_builder.output.staging import exclusive
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message, suggestion

_EXPLANATION = "Written by awardsite. These records do not count; deleting this file brings them back.\n"


@dataclass(frozen=True)
class ListedUpload:
    """One upload of a station, with nothing private."""

    id: str
    turn: int
    """Its place in the order of arrival. 0: an earlier release stored it, or someone put it there by hand."""
    records: int
    first: datetime
    last: datetime
    removed: bool
    counting: int = 0
    """Its records that still count. The others were corrected, replaced or removed."""


@dataclass(frozen=True)
class Removal:
    """What taking uploads back, or restoring them, did to one station's contacts."""

    uploads: list[str]
    """The ids that it changed. An unknown one, or one that was in that state already, is not among them."""
    lost: int
    gained: int
    left: int
    changed: set[str]
    """The paths to commit."""
    copies: list[str] = field(default_factory=list)
    """Where copies of the removed logs were kept."""
    comes_back: bool = False
    """Whether an online logbook is among them, which its next reading stores again."""


@dataclass(frozen=True)
class Choice:
    """Which of a station's logs are meant. With nothing given, all are."""

    log: str | None = None
    operator: str | None = None
    uploads: Collection[str] = ()


def list_uploads(site: Site, event: Event, whose: Sender, now: datetime) -> list[ListedUpload]:
    """Lists the uploads of `whose.call` in `whose.role`, oldest first."""
    stored = StoredLogs(site.root, event, Attributor(site, now, whose.role), whose.role)
    return listed_uploads(stored, whose.call or "")


def listed_uploads(stored: StoredLogs, station: str) -> list[ListedUpload]:
    """Does what `list_uploads` does, for a caller that asks about several stations."""
    listed = []
    for log in stored.logs_of(station):
        span, standing = pc.min_max(log.table()["time"]).as_py(), stored.standings.get(log.id)
        state = not standing, len(standing.rows()) if standing else 0
        listed.append(ListedUpload(log.id, log.source.turn, len(log.rows), span["min"], span["max"], *state))
    return listed


def take_back(site: Site, event: Event, whose: Sender, uploads: Collection[str], now: datetime) -> Removal:
    """Leaves what would be there had these uploads never come. Doing so again changes nothing."""
    with _opened(site, event, whose, now) as stored:
        logs = [log for log in stored.logs_of(whose.call or "") if log.id in uploads]
        return _apply(stored, whose, _markers(stored, {log: log.rows for log in logs}))


def restore(site: Site, event: Event, whose: Sender, uploads: Collection[str], now: datetime) -> Removal:
    """Undoes `take_back`. Doing so again changes nothing."""
    with _opened(site, event, whose, now) as stored:
        logs = [log for log in stored.logs_of(whose.call or "") if log.id in uploads]
        return _apply(stored, whose, dict.fromkeys(markers_of(stored, logs)))


def remove_logs(site: Site, event: Event, whose: Sender, now: datetime, choice: Choice = Choice()) -> Removal:
    """Removes what the organiser has chosen, and keeps copies. Raises Stop if there is nothing to remove."""
    call = whose.call or ""
    with _opened(site, event, whose, now) as stored:
        if not any(log.id in stored.standings for log in stored.logs_of(call)):
            known = sorted({station for log in stored.standings if (station := stored.stations[log])})
            advice = suggestion(call, known) if known else Message("check_event_to_remove_from")
            raise Stop.at(Place(f"logs/{event.id}"), "nothing_stored_to_remove", call=call, advice=advice)
        chosen = _chosen(stored, call, choice)
        if not (markers := _markers(stored, chosen)):
            raise Stop.at(Place(f"logs/{event.id}"), "nothing_fits_removal", call=call)
        copies = stored.set_aside([stored.standings[log.id] for log in chosen if log.id in stored.standings])
        comes_back = not event.state.is_final(now) and any(layout.is_snapshot(log.file) for log in chosen)
        return replace(_apply(stored, whose, markers), copies=copies, comes_back=comes_back)


def undo_removal(site: Site, event: Event, whose: Sender, now: datetime, choice: Choice) -> Removal:
    """Restores the chosen logs or, with no choice, undoes the station's last removal. Raises Stop if there is none."""
    call = whose.call or ""
    with _opened(site, event, whose, now) as stored:
        markers = markers_of(stored, _chosen(stored, call, choice))
        if not markers:
            raise Stop.at(Place(f"logs/{event.id}"), "nothing_removed_to_restore", call=call)
        last = max(map(_number_of, markers))
        meant = [path for path in markers if choice != Choice() or _number_of(path) == last]
        return _apply(stored, whose, dict.fromkeys(meant))


def has_logs(site: Site, event: Event, whose: Sender, now: datetime, choice: Choice) -> bool:
    """Says whether any log fits the choice, removed or not."""
    with _opened(site, event, whose, now) as stored:
        return bool(_chosen(stored, whose.call or "", choice))


@contextmanager
def _opened(site: Site, event: Event, whose: Sender, now: datetime) -> Iterator[StoredLogs]:
    with exclusive(site.root, site.root / "logs", lambda: None):
        yield StoredLogs(site.root, event, Attributor(site, now, whose.role), whose.role)


def _chosen(stored: StoredLogs, call: str, choice: Choice) -> dict[Log, Sequence[int]]:
    """Picks the rows that are meant, by their logs."""
    logs = stored.logs_of(call)
    if unknown := sorted(set(choice.uploads) - {log.id for log in logs}):
        raise Stop.at(Place(f"logs/{stored.event.id}"), "upload_unknown", call=call, upload=unknown[0])
    logs = [log for log in logs if not choice.uploads or log.id in choice.uploads]
    if choice.log:
        wanted = [name_digest(choice.log)]
        logs = (
            [log for log in logs if is_named(log.source.names, wanted)]
            or [log for log in logs if log.by_hand and is_named([name_digest(log.file)], wanted)]
            or [log for log in logs if is_named([name_digest(log.file), *_former_name(log)], wanted)]
        )
    chosen = {log: log.rows for log in logs}
    for log in logs if choice.operator else ():
        operators = zip(log.rows, operators_of(log, call), strict=True)
        chosen[log] = [row for row, operator in operators if (operator or call) == choice.operator]
    return {log: rows for log, rows in chosen.items() if rows}


def _former_name(log: Log) -> list[str]:
    return [name_before_format_3(log)] if log.source.turn else []


def _number_of(marker: str) -> int:
    """Gives the place of a marker's removal among the event's."""
    number = marker.rpartition("/")[2].partition("-")[0]
    return int(number) if number.isdigit() else 0


def _markers(stored: StoredLogs, chosen: Mapping[Log, Sequence[int]]) -> dict[str, bytes | None]:
    """Makes a marker for each log that has any of these rows still unremoved."""
    number, markers = max(map(_number_of, stored.removals), default=0) + 1, {}
    for log, rows in chosen.items():
        if log.id in stored.standings and not set(rows).isdisjoint(stored.standings[log.id].log.rows):
            text = _EXPLANATION + parts_text({log.id: part_of(log, rows)})
            markers[f"{stored.folder_of(log.owner)}/{number:04}-{digest(text)}{layout.REMOVAL}"] = text.encode()
    return dict(markers)


def markers_of(stored: StoredLogs, logs: Collection[Log]) -> list[str]:
    ids = {log.id for log in logs}
    return [path for path, parts in stored.removals.items() if not ids.isdisjoint(parts)]


def _apply(stored: StoredLogs, whose: Sender, files: Mapping[str, bytes | None]) -> Removal:
    changed = stored.with_files(files)
    before, after = (ContactIndex(each.of_station(whose.call or "")) for each in (stored, changed))
    layout.save(stored.root, files)
    uploads = sorted({log for path in files for log in (stored.removals | changed.removals)[path]})
    return Removal(uploads, before.missing_from(after), after.missing_from(before), len(after), set(files))
