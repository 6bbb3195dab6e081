"""Finds the rows that a ledger once had: in git's history, and in the register of the last build."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from site_builder.config.event import Event
from site_builder.numbering.history import Change, History
from site_builder.numbering.ledger import Ledger, LedgerRow, ledger_from

GIVEN_UP = "renumbered.csv"
Key = tuple[str, int, str]


@dataclass(frozen=True)
class Loss:
    """Rows that one change took out. They may have come back since."""

    rows: list[LedgerRow]
    before: Ledger
    version: str
    """Names the file as it was before, for `on_purpose`."""
    age: int = 0
    source: str | None = None
    """The file in git that had them; None for the last build."""
    unpublished: frozenset[Key] = frozenset()
    """Of a merge: those that Publish never put online, and that may give way to the other side's."""
    published_since: frozenset[Key] = frozenset()
    """Rows that a build has published in spite of this loss, as those of the first release did."""


@dataclass(frozen=True)
class Past:
    """Of one event."""

    event: Event
    history: History
    now: datetime

    @property
    def ledger_path(self) -> str:
        return self.history.path_of(Ledger(self.event).path)

    def read(self, version: str | Path | None) -> Ledger:
        return ledger_from(self.history.content(version), self.event, self.now)

    def given_up(self, ledger_path: str) -> dict[Key, int]:
        """The rows that `renumber` gave up, each with the age of the change that last said so."""
        ages: dict[Key, int] = {}
        for change in self.history.changes(ledger_path.removesuffix("issued.csv") + GIVEN_UP):
            earlier = {(row.key, row.notes[:1]) for row in self.read(change.old).entries}
            for row in self.read(change.new).entries:
                if (row.key, row.notes[:1]) not in earlier:
                    ages.setdefault(row.key, change.age)
        return ages

    def losses(self, path: str, shown: frozenset[Key] = frozenset()) -> list[Loss]:
        """Oldest first. `path` is that of the event's ledger, or of one that may have been.

        `shown` are the rows that the last build published.
        """
        return list(self._losses(path, shown))[::-1]

    def _keys(self, version: str | Path | None) -> frozenset[Key]:
        return frozenset(row.key for row in self.read(version).entries)

    def _last_added_to(self, changes: list[Change]) -> frozenset[Key]:
        """The rows of the newest commit that only added some, as a build does."""
        for change in changes:
            if change.commit and change.old and not change.merge and self._keys(change.old) < self._keys(change.new):
                return self._keys(change.new)
        return frozenset()

    def _losses(self, path: str, shown: frozenset[Key]) -> Iterator[Loss]:
        changes = self.history.changes(path)
        online = next((change.new for change in changes if change.recorded), None)
        given_up = self.given_up(path) | self.given_up(self.ledger_path)
        for index, change in enumerate(changes):
            if change.recorded:
                return  # what Publish put online stands, so nothing before it needs to be read
            if not change.old or self.history.only_adds(change):
                continue
            before, kept = self.read(change.old), self._keys(change.new)
            gone = (row for row in before.entries if row.key not in kept)
            # The same number may be given again after `renumber`, and is then guarded again.
            if rows := [row for row in gone if given_up.get(row.key, change.age + 1) > change.age]:
                loss = Loss(rows, before, change.old[:7], change.age, path)
                lost, upgrade = frozenset(row.key for row in rows), self.history.upgrade
                if change.merge:
                    loss = replace(loss, unpublished=lost - self._keys(online))
                if upgrade is not None and change.age > upgrade:
                    loss = replace(loss, published_since=kept)
                elif not change.merge and not lost & self._keys(online):
                    # A build on someone's own computer does not overrule what Publish put online.
                    loss = replace(loss, published_since=shown | self._last_added_to(changes[:index]))
                yield loss

    def last_build(self, register: Path) -> list[Loss]:
        """All that a diplomas.csv shows as recorded. It lacks the hidden callsigns."""
        try:
            data = register.read_bytes()
        except OSError:
            return []
        shown = [replace(row, notes=()) for row in self.read(register).entries if "draft" not in row.notes]
        given_up = {Ledger(self.event).as_today(row).key for row in self.read_given_up().entries}
        # An award's register is out of date if all of it has been given up since.
        current = {row.award for row in shown if row.key not in given_up}
        rows = [row for row in shown if row.award in current]
        return [Loss(rows, Ledger(self.event, rows), hashlib.sha256(data).hexdigest()[:7])] if rows else []

    def read_given_up(self) -> Ledger:
        file = self.event.folder / GIVEN_UP
        return self.read(file if file.is_file() else None)
