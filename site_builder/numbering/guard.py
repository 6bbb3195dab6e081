"""Holds each ledger against what it once was, so that no mistake with the file moves a number."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path

from site_builder.config.site import Site
from site_builder.database import Database
from site_builder.numbering.history import History
from site_builder.numbering.ledger import RESTORE, Ledger, LedgerRow
from site_builder.numbering.lost_numbers import Loss, Past
from site_builder.numbering.restoring import Restorer, missing_rows
from site_builder.problems import Problems

_LIKE_A_LEDGER = re.compile(r"(?!\.).*issued.*\.(csv|txt|xlsx?|ods|numbers|bak|old)", re.IGNORECASE)


class Guard:
    def __init__(self, site: Site, history: History, output: Path | None, now: datetime, problems: Problems) -> None:
        self._site, self._history, self._output, self._now, self._problems = site, history, output, now, problems

    def restore(self, ledger: Ledger, db: Database) -> None:
        """Adds the rows that the ledger has lost, or reports an error."""
        past, errors = Past(ledger.event, self._history, self._now), self._problems.count("error")
        uncommitted = self._history.changes(past.ledger_path)[0]
        committed = bool(uncommitted.old) and self._history.only_adds(uncommitted)
        restorer = Restorer(ledger, committed, partial(_earned, ledger, db), self._problems)
        for loss in self.losses(past):
            self._report(ledger, loss, restorer.restore(loss), db)
        for folder, loss in self._of_other_folders(ledger, past, db):
            self._report(ledger, loss, restorer.restore(loss), db, folder)
        if not ledger.current() and self._problems.count("error") == errors:
            self._refuse_to_start_again(ledger, db)

    def losses(self, past: Past) -> list[Loss]:
        register = past.last_build(self._output / "data" / past.event.id / "diplomas.csv") if self._output else []
        shown = frozenset(row.key for loss in register for row in loss.rows)
        return past.losses(past.ledger_path, shown) + register

    def warn_if_blind(self, ledgers: list[Ledger]) -> None:
        changed = [ledger for ledger in ledgers if ledger.added]
        if changed and self._history.gap:
            cause, fix = self._history.gap
            changed[0].warn_once(self._problems, 1, f"{cause}, so a lost number may go unnoticed", fix)

    def _report(self, ledger: Ledger, loss: Loss, rows: list[LedgerRow], db: Database, folder: str = "") -> None:
        if not rows:
            return
        had = "git's history has" if loss.source else "the last build published"
        which = f"{rows[0].callsign}'s {rows[0].number}" + f" and {len(rows) - 1} more" * (len(rows) > 1)
        cause = f"{had} numbers{f' under events/{folder}' * bool(folder)} that this file lacks: {which}"
        if not loss.source and self._hidden_without_number(ledger, db):
            cause += ", and it does not show the numbers of hidden callsigns"
            self._problems.error(ledger.display_path, 1, cause, RESTORE)
        else:
            fix = "`awardsite build` puts them back, and the file must then be kept"
            ledger.warn_once(self._problems, 1, cause, fix)

    def _hidden_without_number(self, ledger: Ledger, db: Database) -> bool:
        numbered = {(row.award, row.callsign) for row in ledger.current()}
        return any(call in self._site.settings.hidden for _, call in _earned(ledger, db) - numbered)

    def _refuse_to_start_again(self, ledger: Ledger, db: Database) -> None:
        if ledger.emptied:
            self._problems.error(ledger.display_path, 1, "this is not a ledger, for the file is empty", RESTORE)
        elif not ledger.path.exists() and _earned(ledger, db):
            folder = ledger.event.folder
            strays = [path for path in sorted(folder.iterdir()) if _LIKE_A_LEDGER.fullmatch(path.name)]
            strays += [
                path for path in (folder.parent / "issued.csv", self._site.root / "issued.csv") if path.is_file()
            ]
            for path in strays[:1]:
                shown = path.relative_to(self._site.root).as_posix()
                cause = f"this file is missing, and {shown} seems to hold its numbers"
                self._problems.error(ledger.display_path, 1, cause, "save that as a CSV file with this name, here")

    @cached_property
    def _left_behind(self) -> list[str]:
        """The ledgers in git whose event is no longer in that folder."""
        ledgers = (
            path for path in self._history.paths_below("") if f"/{path}".split("/")[-3::2] == ["events", "issued.csv"]
        )
        return [path for path in ledgers if not (self._history.top / path).with_name("event.toml").exists()]

    @cached_property
    def _old_registers(self) -> list[Path]:
        registers = sorted(self._output.glob("data/*/diplomas.csv")) if self._output else []
        return [path for path in registers if all(event.id != path.parent.name for event in self._site.events)]

    def _of_other_folders(self, ledger: Ledger, past: Past, db: Database) -> Iterator[tuple[str, Loss]]:
        """The losses of this event from before its folder was renamed or moved."""
        born = self._history.changes(past.ledger_path)[-1].age
        for path in self._left_behind:
            folder = path.split("/")[-2]
            if not ledger.current():
                for loss in past.losses(path)[::-1]:
                    if ledger.current() or self._is_own(ledger, loss, folder, db):
                        yield folder, loss
            elif born <= self._ended(path):
                # The file came along, perhaps not whole: it appeared once the other had gone, and shares its rows.
                losses, own = past.losses(path), {(row.key, row.issued_on) for row in ledger.current()}
                if any((ledger.as_today(row).key, row.issued_on) in own for loss in losses for row in loss.rows):
                    yield from ((folder, loss) for loss in losses)
        for register in self._old_registers:
            for loss in past.last_build(register) if not ledger.current() else ():
                if self._is_own(ledger, loss, register.parent.name, db):
                    yield register.parent.name, loss

    def _ended(self, path: str) -> int:
        uncommitted, last, *_ = self._history.changes(path)
        return 0 if uncommitted.old else last.age

    def _is_own(self, ledger: Ledger, loss: Loss, folder: str, db: Database) -> bool:
        """For an event with no numbers. It is certain only if every holder earns the same award here."""
        event, rows = ledger.event, missing_rows(ledger, loss)
        if not rows or min(row.issued_on for row in rows) < event.day_of(event.period[0]):
            return False
        earned, holders = _earned(ledger, db), Ledger(event, rows).holders()
        if all((row.award, row.callsign) in earned for row in holders):
            return True
        then, today = {row.callsign for row in holders}, {callsign for _, callsign in earned}
        if today and 2 * len(then & today) >= min(len(then), len(today)):
            cause = f"this event has no numbers yet, but events/{folder}/issued.csv gave some to the same callsigns"
            fix = "if the event was renamed, put that file here"
            fix += f" (`git show {loss.version}` prints it)" if loss.source else " from a backup"
            fix += f"; if it is another event, {event.rules.numbers.advice_for(loss.version)}"
            self._problems.error(ledger.display_path, 1, cause, fix)
        return False


def _earned(ledger: Ledger, db: Database) -> set[tuple[str, str]]:
    return set(map(tuple, db.rows("select award, callsign from earned where event = ?", ledger.event.id)))
