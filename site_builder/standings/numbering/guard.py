"""Holds each ledger against what it once was and puts lost rows back, so that no mistake moves a number."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import cache, cached_property, partial, reduce
from pathlib import Path

from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import home_call, may_be_miscopy
from site_builder.standings.numbering.history import History, Key, Loss, Past, on_purpose_line
from site_builder.standings.numbering.ledger import Ledger, LedgerRow, read_ledger
from site_builder.standings.numbering.numbers import and_more
from site_builder.support.database import Database

_LINES_SHOWN = 3
_LIKE_A_LEDGER = re.compile(r"(?!\.).*issued.*\.(csv|txt|xlsx?|ods|numbers|bak|old)", re.IGNORECASE)


def missing_rows(ledger: Ledger, loss: Loss) -> list[LedgerRow]:
    rules, rows = ledger.event.rules, ledger.current()
    if loss.version in rules.numbers.on_purpose:
        return []
    present, awards = {row.key for row in rows}, {award.id for award in rules.awards}
    if not (absent := [row for row in loss.rows if ledger.as_today(row).key not in present]):
        return []
    # An award's id may have been changed in event.toml and in the ledger alike.
    under_any_id = {(row.number, row.callsign, row.issued_on) for row in rows}
    return [
        row
        for row in absent
        if ledger.as_today(row).award in awards or (row.number, row.callsign, row.issued_on) not in under_any_id
    ]


class Restorer:
    """Puts back what one ledger has lost. It must be given the losses oldest first."""

    def __init__(
        self, ledger: Ledger, committed: bool, earned: Callable[[], set[tuple[str, str]]], problems: Problems
    ) -> None:
        self._earned = cache(earned)
        self._ledger, self._committed, self._problems = ledger, committed, problems
        self._lost_before: set[Key] = set()
        self._corrected = {(row.logged, home_call(row.correct)) for row in ledger.event.corrections.callsign}

    def restore(self, loss: Loss) -> list[LedgerRow]:
        """Returns the rows that it put back."""
        ledger = self._ledger
        missing = missing_rows(ledger, loss)
        clashes, replaced = self._compare(loss, missing)
        self._lost_before |= {ledger.as_today(row).key for row in loss.rows}
        if not missing:
            return []
        afresh = {row.award for row, rival in clashes if self._newer_numbers_stand(row, rival, loss)}
        if stopping := [(row, rival) for row, rival in clashes if row.award not in afresh]:
            self._report_change(loss, stopping)
            return []
        if clashes:
            self._report_afresh(loss, *clashes[0])
        given = {row.key[:2]: row.callsign for row in ledger.current() if not row.passed_on}
        restored = []
        for row in (row for row in missing if row.award not in afresh and row not in replaced):
            # Both lines of a number that was given twice may be gone, and only one can come back.
            if row.passed_on or given.setdefault(ledger.as_today(row).key[:2], row.callsign) == row.callsign:
                ledger.take_over(row, loss.before)
                restored.append(row)
        return restored

    def _compare(
        self, loss: Loss, missing: list[LedgerRow]
    ) -> tuple[list[tuple[LedgerRow, LedgerRow]], set[LedgerRow]]:
        """The rows whose number or holder a later row has: wrongly, with that row, and rightly."""
        if not missing:
            return [], set()
        ledger = self._ledger
        known = {ledger.as_today(row).key for row in loss.before.entries}
        later: dict[tuple[str, int | str], list[LedgerRow]] = defaultdict(list)
        kept: dict[tuple[str, int | str], list[LedgerRow]] = defaultdict(list)
        for row in ledger.current():
            for value in (row.number, row.callsign):
                (kept if row.key in known else later)[row.award, value].append(row)
        clashes, replaced = [], set()
        for row in missing:
            award = ledger.as_today(row).award
            # Of a number that was given twice, one line had to go, and its holder then got a new one.
            if not row.passed_on and any(not other.passed_on for other in kept[award, row.number]):
                replaced.add(row)
                continue
            # Of a holder's two numbers the lower is used, so putting it back would change the one that is published.
            higher = [own for own in kept[award, row.callsign] if own.number > row.number]
            higher = [own for own in higher if own.key in loss.published_since]
            for rival in later[award, row.number] + later[award, row.callsign] + higher:
                same_number = rival.number == row.number
                if same_number and (rival.formerly == row.callsign or row.formerly == rival.callsign):
                    continue
                corrected = same_number and self._is_corrected(row, rival)
                if corrected or row.key in loss.unpublished or rival.key in self._lost_before:
                    replaced.add(row)
                    if row.key in loss.unpublished and not corrected:
                        self._report_giving_way(row, rival)
                else:
                    clashes.append((row, rival))
                    break
        return clashes, replaced

    def _is_corrected(self, row: LedgerRow, rival: LedgerRow) -> bool:
        """Whether a holder was corrected: by [[callsign]], or as in the first release, in log and ledger alike."""
        if {(row.callsign, rival.callsign), (rival.callsign, row.callsign)} & self._corrected:
            return True
        return (
            row.issued_on == rival.issued_on
            and may_be_miscopy(row.callsign, rival.callsign)
            and (rival.award, rival.callsign) in self._earned()
            and (rival.award, row.callsign) not in self._earned()
            and self._committed
        )

    def _newer_numbers_stand(self, row: LedgerRow, rival: LedgerRow, loss: Loss) -> bool:
        """Whether the newer numbers were published too, so that going back would change them a second time."""
        if rival.key in loss.published_since:
            return True
        if not loss.source:
            return self._committed
        award = self._ledger.as_today(row).award
        last = max(old.issued_on for old in loss.rows if old.award == row.award)
        return self._committed and all(new.issued_on > last for new in self._ledger.current() if new.award == award)

    def _report_change(self, loss: Loss, clashes: list[tuple[LedgerRow, LedgerRow]]) -> None:
        row, rival = clashes[0]
        lines: list[str | Message] = [f"{r.award},{r.number},{r.callsign},{r.issued_on}" for r, _ in clashes]
        shown = reduce(lambda first, rest: Message("ledger_rows_joined", first=first, rest=rest), lines[:_LINES_SHOWN])
        published = Message("if_changed_lines_published", step=on_purpose_line(self._ledger.event, loss.version))
        self._problems.add_error(
            self._ledger.place(rival.line),
            "recorded_number_changed",
            **rival.named,
            where=Message("ledger_version_in_git" if loss.source else "ledger_of_last_build", version=loss.version),
            rows=and_more(shown, len(lines) - _LINES_SHOWN),
            in_git=Message("git_prints_the_lines", version=loss.version) if loss.source else "",
            if_miscopied=Message("if_holder_miscopied") if rival.callsign != row.callsign else "",
            if_published=published if loss.source and self._committed else "",
        )

    def _report_giving_way(self, row: LedgerRow, rival: LedgerRow) -> None:
        """Speaks only while the holder has no new number, so the next build is silent again."""
        ledger, holder = self._ledger, (rival.award, row.callsign)
        if holder in self._earned() and all((each.award, each.callsign) != holder for each in ledger.current()):
            ledger.warn_once(self._problems, rival.line, Message("number_gave_way_in_merge", **row.named))

    def _report_afresh(self, loss: Loss, row: LedgerRow, rival: LedgerRow) -> None:
        if loss.source:
            place, step = self._ledger.place(rival.line), on_purpose_line(self._ledger.event, loss.version)
            self._problems.add_warning(place, "numbered_afresh", **row.named, version=loss.version, step=step)
        else:
            self._ledger.warn_once(self._problems, rival.line, Message("numbered_afresh_since_last_build", **row.named))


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
            if not self._moved_away(ledger, loss, db):
                self._report(ledger, loss, restorer.restore(loss), db)
        for folder, loss in self._of_other_folders(ledger, past, db):
            self._report(ledger, loss, restorer.restore(loss), db, folder)
        if not ledger.current() and self._problems.count("error") == errors:
            self._refuse_to_start_again(ledger, db)

    def _moved_away(self, ledger: Ledger, loss: Loss, db: Database) -> bool:
        """Whether the rows went with a renamed event, and a new event has taken its folder."""
        if not (rows := missing_rows(ledger, loss)):
            return False
        lost = {(row.key, row.issued_on) for row in rows}
        for event in self._site.events:
            if event is ledger.event:
                continue
            other = read_ledger(event, self._now, Problems())
            # A folder that was copied for next year has the rows too, but its holders have not earned them there.
            has_them = lost & {(row.key, row.issued_on) for row in other.entries}
            if has_them and _fit(other, rows, db) > _fit(ledger, rows, db):
                return True
        return False

    def losses(self, past: Past) -> list[Loss]:
        register = past.last_build(self._output / "data" / past.event.id / "diplomas.csv") if self._output else []
        shown = frozenset(row.key for loss in register for row in loss.rows)
        return past.losses(past.ledger_path, shown) + register

    def warn_if_blind(self, ledgers: list[Ledger]) -> None:
        changed = [ledger for ledger in ledgers if ledger.added]
        if changed and self._history.gap:
            changed[0].warn_once(self._problems, 1, self._history.gap)

    def _report(self, ledger: Ledger, loss: Loss, rows: list[LedgerRow], db: Database, folder: str = "") -> None:
        if not rows:
            return
        which = and_more(Message("holders_number", **rows[0].named), len(rows) - 1)
        under = Message("under_other_event", folder=folder) if folder else ""
        if not loss.source and self._hidden_without_number(ledger, db):
            self._problems.add_error(ledger.place(), "hidden_numbers_lost", which=which, under=under)
        else:
            kind = "numbers_back_from_git" if loss.source else "numbers_back_from_last_build"
            ledger.warn_once(self._problems, 1, Message(kind, which=which, under=under))

    def _hidden_without_number(self, ledger: Ledger, db: Database) -> bool:
        numbered = {(row.award, row.callsign) for row in ledger.current()}
        return any(call in self._site.settings.hidden for _, call in _earned(ledger, db) - numbered)

    def _refuse_to_start_again(self, ledger: Ledger, db: Database) -> None:
        if ledger.emptied:
            self._problems.add_error(ledger.place(), "ledger_empty")
        elif not ledger.path.exists() and _earned(ledger, db):
            folder = ledger.event.folder
            strays = [path for path in sorted(folder.iterdir()) if _LIKE_A_LEDGER.fullmatch(path.name)]
            strays += [
                path for path in (folder.parent / "issued.csv", self._site.root / "issued.csv") if path.is_file()
            ]
            for path in strays[:1]:
                shown = path.relative_to(self._site.root).as_posix()
                self._problems.add_error(ledger.place(), "ledger_misplaced", other=shown)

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
        """Whether another folder's numbers belong to an event that has none: only if every holder earns them here."""
        event, rows = ledger.event, missing_rows(ledger, loss)
        if not rows or min(row.issued_on for row in rows) < event.day_of(event.period[0]):
            return False
        earned, holders = _earned(ledger, db), Ledger(event, rows).holders()
        if all((row.award, row.callsign) in earned for row in holders):
            return True
        then, today = {row.callsign for row in holders}, {callsign for _, callsign in earned}
        if today and 2 * len(then & today) >= min(len(then), len(today)):
            whence = Message("git_prints_the_ledger" if loss.source else "ledger_from_backup", version=loss.version)
            step = on_purpose_line(event, loss.version)
            self._problems.add_error(ledger.place(), "event_perhaps_renamed", folder=folder, whence=whence, step=step)
        return False


def _fit(ledger: Ledger, rows: list[LedgerRow], db: Database) -> tuple[int, int]:
    """How many rows were earned in an event by the day of their issue, and how many were issued after its start."""
    event = ledger.event
    query = "select award, callsign, completed_at from earned where event = ?"
    days = {(row.award, row.callsign): event.day_of(row.completed_at) for row in db.rows(query, event.id)}
    earned = sum(days.get((row.award, row.callsign), date.max) <= row.issued_on for row in map(ledger.as_today, rows))
    return earned, sum(row.issued_on >= event.day_of(event.period[0]) for row in rows)


def _earned(ledger: Ledger, db: Database) -> set[tuple[str, str]]:
    return set(map(tuple, db.rows("select award, callsign from earned where event = ?", ledger.event.id)))
