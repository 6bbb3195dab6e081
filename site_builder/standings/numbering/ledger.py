"""issued.csv: the record of an event's diploma numbers. Rows are only added, until `renumber` gives them up."""

import csv
import io
import re
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property, lru_cache
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.logs.dates import CERTAIN, readings_of
from site_builder.problems import Place, Problem, Problems, Stop
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.support.files import decode_text

_CLOCK = re.compile(r"[T ]+\d\d?:\d\d.*")
COLUMNS = ("award", "number", "callsign", "issued_on")
FORMERLY = "formerly"
FROM_AWARD = "award "
_CONFLICT_MARK = re.compile(r"^\W{0,2}(<{7}|={7}|>{7}|\|{7})", re.MULTILINE)
_WHOLE_NUMBER = re.compile(r"0*([1-9][0-9]{0,2}(?:[ ,.\xa0\u202f']?[0-9]{3}){0,2})(?:[.,]00?)?")


def _read(written: str, order: str) -> date | None:
    text = " ".join(_CLOCK.sub("", written).split())
    found = readings_of(text)
    # No spreadsheet writes 250422, and its year could be first or last.
    return found.get(CERTAIN) or (None if text.isdigit() else found.get(order))


def possible_dates(column: list[str], first_day: date, today: date) -> list[list[date]]:
    """What each cell can mean, earliest first: nothing, one date, or two where day and month stay in doubt."""
    readings = [{text: _read(text, order) for text in set(column)} for order in ("dmy", "mdy")]

    def misfits(reading: dict[str, date | None]) -> tuple[int, int]:
        days = [day for day in reading.values() if day]
        return len(reading) - len(days), sum(not first_day <= day <= today for day in days)

    # One program wrote the whole column, and a diploma is issued between its event's start and today.
    fewest = min(map(misfits, readings))
    best = [reading for reading in readings if misfits(reading) == fewest]
    # Those who write dots put the day first.
    days = {
        text: sorted({day for reading in best[: 1 if "." in text else 2] if (day := reading[text])})
        for text in set(column)
    }
    return [days[text] for text in column]


class LedgerRow(NamedTuple):
    award: str
    number: int
    callsign: str
    issued_on: date
    line: int = 1
    notes: tuple[str, ...] = ()
    """The cells of any columns that the organiser has added."""
    doubtful_date: str | None = None
    """Written back as it stands, since `issued_on` is then only the earlier of two readings."""
    formerly: str = ""
    """The callsign from which a correction passed this number on, or FROM_AWARD and the id it had been under."""

    @property
    def key(self) -> tuple[str, int, str]:
        return self.award.lower(), self.number, self.callsign

    @property
    def named(self) -> dict[str, str | int]:
        """The values by which a problem names this row."""
        return {"award": self.award, "number": self.number, "call": self.callsign}

    @property
    def passed_on(self) -> bool:
        return bool(self.formerly) and not self.formerly.startswith(FROM_AWARD)


@dataclass
class Ledger:
    event: Event
    entries: list[LedgerRow] = field(default_factory=list)
    added: list[LedgerRow] = field(default_factory=list)
    note_columns: tuple[str, ...] = ()
    emptied: bool = False
    """True: the file is there, with nothing in it."""
    one_off_warnings: set[Problem] = field(default_factory=set)
    """The warnings that the next build will not repeat. No page shows them, or two builds would differ."""

    @property
    def path(self) -> Path:
        return self.event.folder / "issued.csv"

    @property
    def display_path(self) -> str:
        return f"events/{self.event.id}/issued.csv"

    def place(self, line: int = 1) -> Place:
        return Place(self.display_path, line)

    def warn_once(self, problems: Problems, line: int, message: Message) -> None:
        warning = Problem.at(self.place(line), "warning", message)
        self.one_off_warnings.add(warning)
        problems.extend([warning])

    def current(self) -> list[LedgerRow]:
        """All rows, each under the id that its award has today."""
        rows = self.entries + self.added
        is_current = all(self._ids.get(award.lower(), award) == award for award in {row.award for row in rows})
        return rows if is_current else list(map(self.as_today, rows))

    def as_today(self, row: LedgerRow) -> LedgerRow:
        award = self._ids.get(row.award.lower(), row.award)
        return row if award == row.award else row._replace(award=award)

    @cached_property
    def _ids(self) -> dict[str, str]:
        return {old.lower(): award.id for award in self.event.rules.awards for old in (*award.formerly, award.id)}

    def holders(self) -> list[LedgerRow]:
        """One current row for each number: that of the callsign to which it was last passed on, or else given."""
        last: dict[tuple[str, int], LedgerRow] = {}
        for row in self.current():
            if row.passed_on or (row.award, row.number) not in last:
                last[row.award, row.number] = row
        return list(last.values())

    def take_over(self, row: LedgerRow, source: "Ledger") -> None:
        """Adds a row of another version of the file, with the organiser's notes."""
        notes = {column: note for column, note in zip(source.note_columns, row.notes, strict=False) if note}
        self.note_columns += tuple(column for column in notes if column not in self.note_columns)
        self.added.append(row._replace(line=1, notes=tuple(notes.get(column, "") for column in self.note_columns)))

    def to_bytes(self) -> bytes:
        text, rows = io.StringIO(), self.entries + self.added
        marked = any(row.formerly for row in rows)
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*COLUMNS, *self.note_columns, *([FORMERLY] if marked else [])])
        for row in rows:
            notes = row.notes + ("",) * (len(self.note_columns) - len(row.notes))
            if marked:
                notes += (row.formerly,)
            writer.writerow((row.award, row.number, row.callsign, row.doubtful_date or row.issued_on, *notes))
        return text.getvalue().encode(errors="surrogateescape")


def read_ledger(event: Event, now: datetime, problems: Problems) -> Ledger:
    """Reads the file as it was written, or as a spreadsheet saved it again."""
    path = Ledger(event).path
    ledger = ledger_from(path.read_bytes(), event, now, problems) if path.is_file() else Ledger(event)
    _check_numbers(ledger, problems)
    return ledger


def ledger_from(data: bytes, event: Event, now: datetime, problems: Problems | None = None) -> Ledger:
    """The rows that can be read, whether or not they agree with each other."""
    ledger, problems = Ledger(event), problems or Problems()
    try:
        # Only notes can hold letters beyond ASCII, and their bytes are written back as they are.
        text = decode_text(data, ledger.display_path, errors="surrogateescape")
        ledger.emptied = not text.strip()
        if not ledger.emptied:
            _parse(text, ledger, now, problems)
    except Stop as halt:
        problems.extend(halt.problems)
    return ledger


def _table(text: str, display_path: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header and the numbered rows under it, whichever the separator."""
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = [(reader.line_num, list(map(str.strip, row))) for row in reader]
        except csv.Error:
            continue
        for index, (_, cells) in enumerate(rows):
            if set(COLUMNS) <= set(map(_column_name, cells)):
                # Only a title or Excel's "sep=;" may stand above: a diploma's row there would be lost.
                above = [row for row in rows[:index] if sum(map(bool, row[1])) >= len(COLUMNS)]
                return cells, [row for row in above + rows[index + 1 :] if any(row[1]) and row[1] != cells]
    raise Stop.at(Place(display_path), "not_a_ledger", columns=",".join(COLUMNS))


def _column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.lower())


# Numbers and holders come again in every award and every event.
@lru_cache(maxsize=1 << 14)
def _number_in(cell: str) -> int | None:
    digits = _WHOLE_NUMBER.fullmatch(cell)
    return int(re.sub(r"\D", "", digits[1])) if digits else None


@lru_cache(maxsize=1 << 16)
def _holder_in(cell: str) -> str | None:
    return home_call(signed) if is_callsign(signed := clean(cell)) else None


def _parse(text: str, ledger: Ledger, now: datetime, problems: Problems) -> None:
    if mark := _CONFLICT_MARK.search(text):
        raise Stop.at(ledger.place(text.count("\n", 0, mark.start()) + 1), "ledger_merge_conflict")
    header, rows = _table(text, ledger.display_path)
    width = max(len(cells) for cells in (header, *(cells for _, cells in rows)))
    header, *table = (cells + [""] * (width - len(cells)) for cells in (header, *(cells for _, cells in rows)))
    indexes = [list(map(_column_name, header)).index(column) for column in COLUMNS]
    marks = [i for i in range(width) if _column_name(header[i]) == FORMERLY][:1]
    others = [i for i in range(width) if i not in indexes + marks and any(cells[i] for cells in (header, *table))]
    ledger.note_columns = tuple(header[index] for index in others)
    event = ledger.event
    dates = possible_dates([cells[indexes[-1]] for cells in table], event.day_of(event.period[0]), event.day_of(now))
    own_cells = itemgetter(*indexes)
    for (line, _), cells, days in zip(rows, table, dates, strict=True):
        award, number, callsign, written_day = own_cells(cells)
        value, holder = _number_in(number), _holder_in(callsign)
        if award and value and holder and days:
            notes = tuple([cells[at] for at in others])
            doubt, formerly = written_day if len(days) > 1 else None, cells[marks[0]] if marks else ""
            ledger.entries.append(LedgerRow(award, value, holder, days[0], line, notes, doubt, formerly))
            continue
        faults = {
            Message("ledger_award_missing"): award,
            Message("ledger_not_a_number", cell=number): value,
            Message("ledger_not_a_callsign", cell=callsign): holder,
            Message("ledger_not_a_date", cell=written_day): days,
        }
        fault = next(fault for fault, fine in faults.items() if not fine)
        problems.add_error(ledger.place(line), "ledger_line_unreadable", fault=fault)
    doubts = [entry.line for entry in ledger.entries if entry.doubtful_date]
    problems.add_repeated(ledger.display_path, doubts, "ledger_date_in_doubt")


def _check_numbers(ledger: Ledger, problems: Problems) -> None:
    by_number: dict[tuple[str, int], LedgerRow] = {}
    for written in (entry for entry in ledger.entries if not entry.passed_on):
        entry = ledger.as_today(written)
        first = by_number.setdefault((entry.award, entry.number), written)
        if first.callsign != entry.callsign:
            same_id = first.award.lower() == written.award.lower()
            kind = "number_given_twice" if same_id else "number_under_two_ids"
            other = {"first_call": first.callsign, "first_line": first.line, "first_id": first.award}
            problems.add_error(ledger.place(entry.line), kind, **entry.named, **other, other_id=written.award)
