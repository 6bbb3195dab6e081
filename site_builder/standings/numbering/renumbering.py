"""Gives up recorded numbers on purpose. They move to renumbered.csv, which tells the guard that this was meant."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.numbering.guard import Guard, missing_rows
from site_builder.standings.numbering.history import GIVEN_UP, Past, history_of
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
        yield "The next build starts from 1. A diploma that was already downloaded may then have a wrong number."

    def carry_out(self) -> None:
        ledger, event = self.ledger, self.ledger.event
        file, problems = event.folder / GIVEN_UP, Problems()
        record = ledger_from(file.read_bytes() if file.is_file() else b"", event, self.now, problems)
        if problems.count("error"):
            raise Stop.at(Place(f"events/{event.id}/{GIVEN_UP}"), "given_up_numbers_unreadable")
        # The round tells a number from the same one given, and given up, once more.
        this_round = str(len({row.notes[:1] for row in record.entries}) + 1), str(event.day_of(self.now))
        record.note_columns = _COLUMNS + record.note_columns[len(_COLUMNS) :]
        record.added = [replace(row, notes=(*this_round, " ".join(filter(None, row.notes)))) for row in self.rows]
        # In this order, a crash between the two loses nothing.
        replace_file(file, record.to_bytes())
        given_up = set(self.rows)
        kept = [row for row in ledger.entries if row not in given_up]
        replace_file(ledger.path, Ledger(event, kept, note_columns=ledger.note_columns).to_bytes())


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
