"""Gives up recorded numbers on purpose. They move to renumbered.csv, which tells the guard that this was meant."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.numbering.guard import Guard, missing_rows
from site_builder.standings.numbering.history import GIVEN_UP, Past, deletion_record, history_of
from site_builder.standings.numbering.ledger import Ledger, LedgerRow, ledger_from
from site_builder.standings.numbering.numbers import successors
from site_builder.support.files import replace_file
from site_builder.support.terminal_text import aligned, counted

_COLUMNS = ("round", "given_up_on", "notes")


@dataclass(frozen=True)
class Renumbering:
    ledger: Ledger
    """Its `added` rows are those that it had lost."""
    rows: list[LedgerRow]
    """The rows to give up."""
    now: datetime

    def describe(self) -> Iterator[str]:
        shown = sorted({(*self.ledger.as_today(row).key, str(row.issued_on)) for row in self.rows})
        count = len({(award, number) for award, number, _, _ in shown})
        yield f"This gives up {counted(count, 'diploma number')} of {self.ledger.event.id}:"
        table = [(award, str(number), callsign, day) for award, number, callsign, day in shown]
        yield from (f"  {line}" for line in aligned([("award", "number", "callsign", "issued on"), *table]))
        ids = {award for award, *_ in shown}
        firsts = {award.id: award.first_number for award in self.ledger.event.rules.awards if award.id in ids}
        start = ", ".join(f"{number} for {award}" for award, number in firsts.items())
        start = start if len(set(firsts.values())) > 1 else str(max(firsts.values(), default=1))
        yield f"The next build starts from {start}. A diploma that was already downloaded may then have a wrong number."

    def files(self) -> dict[str, bytes]:
        """Gives renumbered.csv and the ledger by path. Written in this order, a crash between them loses nothing."""
        ledger, event, given_up = self.ledger, self.ledger.event, set(self.rows)
        kept = Ledger(event, [row for row in ledger.entries if row not in given_up], note_columns=ledger.note_columns)
        record = _record_path(event)
        return {record: self._recorded_in(record, self.rows), ledger.display_path: kept.to_bytes()}

    def deletion_record(self) -> bytes:
        """Gives the record that stays of a deleted event: these rows, and those that were given up before."""
        event = self.ledger.event
        earlier = [row._replace(notes=()) for row in _read_record(event, _record_path(event), self.now).entries]
        return self._recorded_in(deletion_record(event.id), earlier + self.rows)

    def _recorded_in(self, path: str, rows: list[LedgerRow]) -> bytes:
        record = _read_record(self.ledger.event, path, self.now)
        # The round tells a number from the same one given, and given up, once more.
        this_round = str(_rounds_in(record) + 1), str(self.ledger.event.day_of(self.now))
        record.note_columns = _COLUMNS + record.note_columns[len(_COLUMNS) :]
        record.added = [row._replace(notes=(*this_round, " ".join(filter(None, row.notes)))) for row in rows]
        return record.to_bytes()

    def carry_out(self) -> None:
        for path, data in self.files().items():
            replace_file(self.ledger.event.folder.parent.parent / path, data)


def _record_path(event: Event) -> str:
    return f"events/{event.id}/{GIVEN_UP}"


def _read_record(event: Event, path: str, now: datetime) -> Ledger:
    file, problems = event.folder.parent.parent / path, Problems()
    record = ledger_from(file.read_bytes() if file.is_file() else b"", event, now, problems)
    if problems.count("error"):
        raise Stop.at(Place(path), "given_up_numbers_unreadable")
    return record


def _rounds_in(record: Ledger) -> int:
    return len({row.notes[:1] for row in record.entries})


def rounds_of(event: Event, now: datetime) -> int:
    """Counts how often an event's numbers have been given up."""
    file = event.folder / GIVEN_UP
    return _rounds_in(ledger_from(file.read_bytes(), event, now)) if file.is_file() else 0


def whole_ledger(site: Site, event: Event, now: datetime, problems: Problems) -> Ledger:
    """Reads the ledger with all that it has lost, for that would otherwise be put back."""
    path = Ledger(event).path
    ledger = ledger_from(path.read_bytes() if path.is_file() else b"", event, now, problems)
    problems.stop_on_errors()
    with history_of(site.root) as history:
        for loss in Guard(site, history, site.root / "output", now, problems).losses(Past(event, history, now)):
            for row in missing_rows(ledger, loss):
                ledger.take_over(row, loss.before)
    return ledger


def plan_renumbering(ledger: Ledger, award: str | None, now: datetime) -> Renumbering:
    """Chooses the rows of one award, with the ids that it had before, or of all awards."""
    rows, renamed = ledger.entries + ledger.added, successors(ledger)
    if award:
        today = ((row, ledger.as_today(row).award) for row in rows)
        rows = [row for row, own in today if award.lower() in (own.lower(), renamed.get(own, own).lower())]
    return Renumbering(ledger, rows, now)
