"""Compares what two versions make of a site, by the files whose columns every release keeps."""

import codecs
import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

Row = dict[str, str]


class Number(NamedTuple):
    event: str
    award: str
    number: str
    callsign: str

    def __str__(self) -> str:
        return f"{self.event}: number {self.number} of the award '{self.award}' ({self.callsign})"


def _rows(data: bytes | None) -> list[Row]:
    """Reads CSV, also as a spreadsheet saves it."""
    data = data or b""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = data.decode("utf-16" if wide else "utf-8-sig", "replace").replace("\0", "").splitlines()
    lines = [line for line in lines if line.strip() and not line.startswith("sep=")]
    if not lines:
        return []
    header, *rows = csv.reader(lines, delimiter=max(",;\t|", key=lines[0].count))
    return [{name.strip().lower(): cell.strip() for name, cell in zip(header, row, strict=False)} for row in rows]


def _numbers(event: str, rows: list[Row]) -> dict[Number, Row]:
    return {
        Number(event, row.get("award", "").lower(), row["number"].lstrip("0"), row["callsign"].upper()): row
        for row in rows
        if row.get("number") and row.get("callsign")
    }


def ledger_of(root: Path) -> set[Number]:
    ledgers = root.glob("events/*/issued.csv")
    return {number for path in ledgers for number in _numbers(path.parent.name, _rows(path.read_bytes()))}


@dataclass
class Outcome:
    """What one build shows, and what it has left in the ledgers."""

    ledger: set[Number] = field(default_factory=set)
    diplomas: dict[Number, Row] = field(default_factory=dict)
    results: dict[tuple[str, str, str], Row] = field(default_factory=dict)


def outcome_of(root: Path, published: Callable[[str], bytes | None]) -> Outcome:
    """`published` gives a file of the built site by its path."""
    outcome = Outcome(ledger_of(root))
    for event in sorted(path.parent.name for path in root.glob("events/*/event.toml")):
        outcome.diplomas |= _numbers(event, _rows(published(f"data/{event}/diplomas.csv")))
        for row in _rows(published(f"data/{event}/results.csv")):
            outcome.results[event, row.get("callsign", ""), row.get("kind", "")] = row
    return outcome


def moved_numbers(recorded: set[Number], old: Outcome | None, new: Outcome) -> list[Number]:
    """Finds the numbers that have been given, and that the new version would drop or give to someone else.

    One that the old version would only give in its next build is nobody's yet.
    """
    if old:
        given = old.diplomas.keys() - (old.ledger - recorded)
        return sorted((given - new.diplomas.keys()) | ((recorded & old.ledger) - new.ledger))
    # The ledger alone does not say who is hidden, or which award has a new id.
    kept = {each._replace(award="") for each in new.ledger}
    strays = new.diplomas.keys() - new.ledger
    taken = {(each.event, each.award, value) for each in strays for value in (each.number, each.callsign)}
    return sorted(
        each
        for each in recorded
        if each._replace(award="") not in kept
        or taken & {(each.event, each.award, each.number), (each.event, each.award, each.callsign)}
    )


def _changes(before: Row, after: Row, columns: tuple[str, ...]) -> str:
    changed = (name for name in columns if name in before and before[name] != after.get(name))
    return ", ".join(f"{name} {before[name] or 'none'} -> {after.get(name) or 'none'}" for name in changed)


def differences(old: Outcome, new: Outcome) -> Iterator[str]:
    """Yields a line for each diploma and each result that differs."""
    was, will_be = (
        {(each.event, each.callsign, each.award): row for each, row in side.diplomas.items()} for side in (old, new)
    )
    for event, callsign, award in sorted(was.keys() | will_be.keys()):
        before, after = was.get((event, callsign, award)), will_be.get((event, callsign, award))
        if not before or not after:
            yield f"{event}: {callsign} {'gets' if after else 'does not get'} the diploma '{award}'"
        elif changes := _changes(before, after, ("number", "status", "points", "endorsements")):
            yield f"{event}: {callsign}, diploma '{award}': {changes}"
    for key in sorted(old.results.keys() | new.results.keys()):
        event, callsign, _ = key
        before, after = old.results.get(key), new.results.get(key)
        if not before or not after:
            points = (after or before or {}).get("points")
            yield f"{event}: {callsign} {'joins' if after else 'leaves'} the results, points {points}"
        elif changes := _changes(before, after, ("points", "contacts", "region")):
            yield f"{event}: {callsign}: {changes}"
