"""Finds the stored logs that lack a value which the rules now need, and asks for them again."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import pyarrow.compute as pc

from site_builder.logs.contacts import near_period
from site_builder.logs.dates import Period
from site_builder.logs.references import ReferenceRule
from site_builder.logs.store.records import Log
from site_builder.logs.store.settling import Standing
from site_builder.problems import Place, Problems

WITHOUT_REFERENCES = "stored_without_references"
# By the value that the first format did not keep.
_OF_FORMAT_1 = {"operator": "stored_without_operators", "signed": "stored_without_signed_call"}
KINDS = (WITHOUT_REFERENCES, *_OF_FORMAT_1.values())


def warn_of_lacking(
    standings: Sequence[Standing],
    references: ReferenceRule,
    needed: Collection[str],
    period: Period,
    problems: Problems,
) -> None:
    """Warns once for each owner and value. `needed` has "operator" and "signed" if the rules go by them."""
    by_owner: dict[str, list[Standing]] = defaultdict(list)
    for standing in standings if references or needed else ():
        by_owner[standing.log.owner or ""].append(standing)
    for call, own in by_owner.items():
        stored = [each for each in own if not each.log.by_hand]
        lacking = {_OF_FORMAT_1[name]: [each for each in stored if _is_format_1(each.log)] for name in needed}
        if references:
            lacking[WITHOUT_REFERENCES] = [each for each in stored if each.log.source.references != references.digest]
        for kind, some in lacking.items():
            if call and (log := _not_sent_again(some, own, period)):
                problems.add_warning(Place(log.file), kind, call=call)


def _is_format_1(log: Log) -> bool:
    return not log.source.turn and not log.source.names


def _not_sent_again(lacking: list[Standing], own: list[Standing], period: Period) -> Log | None:
    """Picks the newest log with a contact that no whole log has too, whoever sent that."""
    if not (current := [each for each in lacking if not each.is_outdated]):
        return None
    whole = {contact for each in own if each not in lacking for contact in _contacts(each, period)}
    return next((each.log for each in reversed(current) if _contacts(each, period) - whole), None)


def _contacts(standing: Standing, period: Period) -> set[tuple[int, str]]:
    """Leaves out bands and modes, which an earlier release may have read differently."""
    table = standing.log.table(standing.rows())
    table = table.filter(near_period(table["time"], period))
    return set(zip(pc.cast(table["time"], "int64").to_pylist(), table["signed"].to_pylist(), strict=True))
