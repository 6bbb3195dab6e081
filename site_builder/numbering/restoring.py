"""Puts lost rows back into a ledger. Where other rows have taken their place, the build stops."""

from collections import defaultdict
from collections.abc import Callable
from difflib import SequenceMatcher
from functools import cache

from site_builder.numbering.ledger import Ledger, LedgerRow
from site_builder.numbering.lost_numbers import Key, Loss
from site_builder.problems import Problems
from site_builder.radio.callsigns import home_call

_LINES_SHOWN = 3
_ALIKE = 0.75
"""Of two callsigns, of which one is a miscopy of the other."""


def missing_rows(ledger: Ledger, loss: Loss) -> list[LedgerRow]:
    rules, rows = ledger.event.rules, ledger.current()
    if loss.version in rules.numbers.on_purpose:
        return []
    present, awards = {row.key for row in rows}, {award.id for award in rules.awards}
    # An award's id may have been changed in event.toml and in the ledger alike.
    under_any_id = {(row.number, row.callsign, row.issued_on) for row in rows}
    return [
        row
        for row, today in zip(loss.rows, map(ledger.as_today, loss.rows), strict=True)
        if today.key not in present
        and (today.award in awards or (row.number, row.callsign, row.issued_on) not in under_any_id)
    ]


class Restorer:
    """Takes one ledger's losses, oldest first."""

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
                else:
                    clashes.append((row, rival))
                    break
        return clashes, replaced

    def _is_corrected(self, row: LedgerRow, rival: LedgerRow) -> bool:
        """By [[callsign]], or by hand in the log and the ledger alike: the only way that the first release had."""
        if {(row.callsign, rival.callsign), (rival.callsign, row.callsign)} & self._corrected:
            return True
        return (
            row.issued_on == rival.issued_on
            and SequenceMatcher(None, row.callsign, rival.callsign).ratio() >= _ALIKE
            and (rival.award, rival.callsign) in self._earned()
            and (rival.award, row.callsign) not in self._earned()
            and self._committed
        )

    def _newer_numbers_stand(self, row: LedgerRow, rival: LedgerRow, loss: Loss) -> bool:
        """They were published too, so that going back would change them a second time."""
        if rival.key in loss.published_since:
            return True
        if not loss.source:
            return self._committed
        award = self._ledger.as_today(row).award
        last = max(old.issued_on for old in loss.rows if old.award == row.award)
        return self._committed and all(new.issued_on > last for new in self._ledger.current() if new.award == award)

    def _report_change(self, loss: Loss, clashes: list[tuple[LedgerRow, LedgerRow]]) -> None:
        row, rival = clashes[0]
        lines = " and ".join(f"{r.award},{r.number},{r.callsign},{r.issued_on}" for r, _ in clashes[:_LINES_SHOWN])
        lines += f" and {len(clashes) - _LINES_SHOWN} more" * (len(clashes) > _LINES_SHOWN)
        where = f"version {loss.version} of this file in git" if loss.source else f"the last build ({loss.version})"
        cause = f"a recorded number has changed: {rival.callsign} has {rival.number} here, but {where} had {lines}"
        fix = "put those lines back in place of the changed ones"
        fix += f" (`git show {loss.version}` prints them all)" * bool(loss.source)
        if rival.callsign != row.callsign:
            fix += "; a wrong callsign is corrected with [[callsign]] in corrections.toml"
        if loss.source and self._committed:
            fix += f"; only if the site already shows the changed lines, {self._advice_for(loss)}"
        self._problems.error(self._ledger.display_path, rival.line, cause, fix)

    def _report_afresh(self, loss: Loss, row: LedgerRow, rival: LedgerRow) -> None:
        where = f"version {loss.version} of this file in git" if loss.source else "the last build in this folder"
        cause = f"{where} had other numbers of '{row.award}', such as {row.callsign}'s {row.number}"
        fix = "the newer numbers are used, so tell anyone who has a diploma with an old one"
        if loss.source:
            fix += f"; to end this warning, {self._advice_for(loss)}"
            self._problems.warn(self._ledger.display_path, rival.line, cause, fix)
        else:
            self._ledger.warn_once(self._problems, rival.line, cause, fix)

    def _advice_for(self, loss: Loss) -> str:
        return self._ledger.event.rules.numbers.advice_for(loss.version)
