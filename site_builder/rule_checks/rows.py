"""Rows of points, factors, bonuses, limits and caps that can never apply."""

from collections.abc import Sequence

from site_builder.config.event import Event
from site_builder.config.rules import Conditions
from site_builder.problems import Problems
from site_builder.rule_checks.possible import ContactSet, Possible

# By the field of a ContactSet that is empty: the key to point at, the cause and the fix.
_OUTSIDE = {
    "stations": ("stations", "its group has no stations", "list them under [stations]"),
    "modes": ("modes", "[contacts] allows none of its modes", "allow them there"),
    "bands": ("bands", "[contacts] allows none of its bands", "allow them there"),
    "times": ("start", "its dates are outside the event or within a break", "correct them"),
    "ways": ("via", "[contacts] refuses such contacts", "allow them there"),
}


def check_rows(event: Event, possible: Possible, problems: Problems) -> None:
    rules = event.rules
    scoring = [subset for subsets in possible.by_row for subset in subsets]
    tables: dict[str, Sequence[Conditions]] = {
        "points": rules.points,
        "factors": rules.factors,
        "bonuses": rules.bonuses,
        "limits": rules.limits,
    }
    for table, rows in tables.items():
        for index, row in enumerate(rows):
            subset, key = possible.fitting(row), ""
            if subset.is_empty:
                key, cause, fix = next(_OUTSIDE[side] for side in _OUTSIDE if not getattr(subset, side))
                key = "end" if key == "start" and not row.start else key
            elif table == "points" and not possible.by_row[index]:
                cause, fix = (
                    _shadowed_by(event, possible, subset),
                    "move it up, because the first row that fits gives the points",
                )
            elif table != "points" and all(subset.cut(other).is_empty for other in scoring):
                cause, fix = "no [[points]] row fits its contacts, so none of them counts", "add such a row"
            else:
                continue
            where = event.source.at(table, index, key)
            problems.warn(*where, f"this [[{table}]] row can never apply: {cause}", f"{fix}, or remove it")
    _check_caps(event, possible, problems)
    workable = {station for subset in scoring for station in subset.stations}
    for name, own, effect in (
        ("multiplier", rules.multiplier, "every score is 0"),
        ("claims", rules.claims, "no claim counts"),
    ):
        if own and own.stations and workable.isdisjoint(possible.stations(own.stations)):
            cause = f"no contact with these stations can count, so {effect}"
            problems.warn(
                *event.source.at(name, "stations"), cause, "list them under [stations], and give them a [[points]] row"
            )


def _shadowed_by(event: Event, possible: Possible, subset: ContactSet) -> str:
    lines = [
        event.source.at("points", index)[1]
        for index, subsets in enumerate(possible.by_row)
        if any(not subset.cut(other).is_empty for other in subsets)
    ]
    if len(lines) == 1:
        return f"the row at line {lines[0]} takes all its contacts"
    return f"the rows from line {lines[0]} on take all its contacts"


def _check_caps(event: Event, possible: Possible, problems: Problems) -> None:
    taken: set[str] = set()
    for index, cap in enumerate(event.rules.caps):
        stations = possible.stations(cap.stations)
        if stations and taken.issuperset(stations):
            cause = "this [[caps]] row can never apply: earlier rows name all its stations"
            problems.warn(*event.source.at("caps", index), cause, "move it up, or remove it")
        taken.update(stations)
