"""issued.csv: the record of an event's diploma numbers. Rows are added, and never changed or removed."""

import csv
import io
import re
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path

from site_builder.config.event import Event
from site_builder.numbering.ledger_dates import possible_dates
from site_builder.problems import Problems, Stop, stop
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.textfiles import read_text

COLUMNS = ("award", "number", "callsign", "issued_on")
_CONFLICT_MARK = re.compile(r"^\W{0,2}(<{7}|={7}|>{7}|\|{7})", re.MULTILINE)
_WHOLE_NUMBER = re.compile(r"0*([1-9][0-9]{0,2}(?:[ ,.\xa0\u202f']?[0-9]{3}){0,2})(?:[.,]00?)?")


@dataclass(frozen=True)
class LedgerRow:
    award: str
    number: int
    callsign: str
    issued_on: date
    line: int = 1
    notes: tuple[str, ...] = ()
    """The cells of any columns that the organiser has added."""
    doubtful_date: str | None = None
    """Written back as it stands, since `issued_on` is then only the earlier of two readings."""


@dataclass
class Ledger:
    event: Event
    entries: list[LedgerRow] = field(default_factory=list)
    added: list[LedgerRow] = field(default_factory=list)
    note_columns: tuple[str, ...] = ()

    @property
    def path(self) -> Path:
        return self.event.folder / "issued.csv"

    @property
    def display_path(self) -> str:
        return f"events/{self.event.id}/issued.csv"

    def current(self) -> list[LedgerRow]:
        """All rows, each under the id that its award has today."""
        awards = self.event.rules.awards
        ids = {old.lower(): award.id for award in awards for old in (*award.formerly, award.id)}
        entries = self.entries + self.added
        today = {award: ids.get(award.lower(), award) for award in {entry.award for entry in entries}}
        return [e if today[e.award] == e.award else replace(e, award=today[e.award]) for e in entries]

    def line_of(self, award: str, number: int) -> int:
        return self._lines.get((award, number), 1)

    @cached_property
    def _lines(self) -> dict[tuple[str, int], int]:
        return {(entry.award, entry.number): entry.line for entry in self.current()}

    def to_bytes(self) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(COLUMNS + self.note_columns)
        for entry in self.entries + self.added:
            notes = entry.notes + ("",) * (len(self.note_columns) - len(entry.notes))
            writer.writerow((entry.award, entry.number, entry.callsign, entry.doubtful_date or entry.issued_on, *notes))
        return text.getvalue().encode(errors="surrogateescape")


def read_ledger(event: Event, now: datetime, problems: Problems) -> Ledger:
    """Reads the file as it was written, or as a spreadsheet saved it again."""
    ledger = Ledger(event)
    if ledger.path.exists():
        try:
            # Only notes can hold letters beyond ASCII, and their bytes are written back as they are.
            _parse(read_text(ledger.path, ledger.display_path, errors="surrogateescape"), ledger, now, problems)
        except Stop as halt:
            problems.extend(halt.problems)
    _check_numbers(ledger, problems)
    return ledger


def _table(text: str, display_path: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header and the numbered rows under it, whichever the separator."""
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error:
            continue
        for index, (_, cells) in enumerate(rows):
            if set(COLUMNS) <= set(map(_column_name, cells)):
                # Only a title or Excel's "sep=;" may stand above: a diploma's row there would be lost.
                above = [row for row in rows[:index] if sum(map(bool, row[1])) >= len(COLUMNS)]
                return cells, [row for row in above + rows[index + 1 :] if any(row[1]) and row[1] != cells]
    fix = f"restore it from git's history, or start it with the line {','.join(COLUMNS)}"
    raise stop(display_path, 1, "this is not a ledger of diploma numbers", fix)


def _column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.lower())


def _parse(text: str, ledger: Ledger, now: datetime, problems: Problems) -> None:
    if mark := _CONFLICT_MARK.search(text):
        fix = "keep the lines that were published, delete the others and the marks, and build again"
        raise stop(
            ledger.display_path, text.count("\n", 0, mark.start()) + 1, "this is a mark of a merge conflict", fix
        )
    header, rows = _table(text, ledger.display_path)
    width = max(len(cells) for cells in (header, *(cells for _, cells in rows)))
    header, *table = (cells + [""] * (width - len(cells)) for cells in (header, *(cells for _, cells in rows)))
    indexes = [list(map(_column_name, header)).index(column) for column in COLUMNS]
    others = [i for i in range(width) if i not in indexes and any(cells[i] for cells in (header, *table))]
    ledger.note_columns = tuple(header[index] for index in others)
    event = ledger.event
    dates = possible_dates([cells[indexes[-1]] for cells in table], event.day_of(event.period[0]), event.day_of(now))
    for (line, _), cells, days in zip(rows, table, dates, strict=True):
        award, number, callsign, written_day = (cells[index] for index in indexes)
        digits, signed = _WHOLE_NUMBER.fullmatch(number), clean(callsign)
        if award and digits and is_callsign(signed) and days:
            notes = tuple(cells[index] for index in others)
            value, doubt = int(re.sub(r"\D", "", digits[1])), written_day if len(days) > 1 else None
            ledger.entries.append(LedgerRow(award, value, home_call(signed), days[0], line, notes, doubt))
            continue
        faults = {
            "the award is missing": award,
            f"'{number}' is not a diploma's number": digits,
            f"'{callsign}' is not a callsign": is_callsign(signed),
            f"'{written_day}' is not a date": days,
        }
        cause = next(cause for cause, fine in faults.items() if not fine)
        problems.error(
            ledger.display_path,
            line,
            cause,
            "restore the line from git's history; a line looks like pl,1,SP5ZZA,2025-04-22",
        )
    doubts = [entry.line for entry in ledger.entries if entry.doubtful_date]
    cause = "it is not clear which number is the month, so the earlier date is shown"
    problems.warn_lines(ledger.display_path, doubts, cause, "write dates year first, like 2025-04-22")


def _check_numbers(ledger: Ledger, problems: Problems) -> None:
    by_number: dict[tuple[str, int], LedgerRow] = {}
    by_holder: dict[tuple[str, str], LedgerRow] = {}
    for entry in ledger.current():
        first = by_number.setdefault((entry.award, entry.number), entry)
        own = by_holder.setdefault((entry.award, entry.callsign), entry)
        if first.callsign != entry.callsign:
            cause = f"number {entry.number} of '{entry.award}' is given twice: to {entry.callsign} here"
            fix = "keep the line that was published and delete the other; its holder will get a new number"
            problems.error(
                ledger.display_path, entry.line, f"{cause} and to {first.callsign} on line {first.line}", fix
            )
        elif own.number != entry.number:
            cause = f"{entry.callsign} has two numbers for '{entry.award}', here and on line {own.line}"
            problems.warn(
                ledger.display_path, entry.line, cause, "the lower is used; delete one that was never published"
            )
