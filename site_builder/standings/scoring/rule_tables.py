"""Lays out a site's rules as rows of the tables in sql/inputs.sql."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, TypeVar

from site_builder.config.awards import Award, Need, needed_by, replaced_by
from site_builder.config.contact_values import BY_PLURAL, WAYS
from site_builder.config.event import Event
from site_builder.config.rules import Bonus, Conditions, Factor, Limit, Points
from site_builder.config.site import Site
from site_builder.radio.bands import bands_in
from site_builder.radio.callsigns import is_callsign
from site_builder.radio.modes import mode_path
from site_builder.radio.patterns import apart, as_regex
from site_builder.rules.eligibility import in_region, letters_offered, wanted
from site_builder.standings.scoring.correction_rows import correction_row
from site_builder.standings.scoring.places import country_set, region_set
from site_builder.standings.scoring.roster import Roster
from site_builder.standings.scoring.time_slices import slices_of_period
from site_builder.standings.scoring.vague_modes import VagueModes

Row = tuple[str, dict[str, Any]]
"""A table's name and the values of one row."""
Regions = Sequence[str | None]
T = TypeVar("T")


def rule_rows(site: Site, now: datetime, rosters: Mapping[str, Roster] | None = None) -> Iterator[Row]:
    """`rosters` is by event. Without it, a pattern stands only for the calls that the site's own files name."""
    sets = {event.id: _sets(site, event) for event in site.events}
    for name_of_set, own in {sets[event.id]["region_set"]: event.regions for event in site.events}.items():
        for position, (name, region) in enumerate(own.items()):
            lists = region.model_dump(exclude={"title"}) | {"takes_the_rest": region.takes_the_rest}
            for column, prefixes in zip(("taken_in", "left_out"), apart(region.prefixes), strict=True):
                lists[column] = "|".join(as_regex(f"{prefix}*") for prefix in prefixes) or None
            yield "regions", {"region_set": name_of_set, "position": position, "region": name, **lists}
    for event in site.events:
        vague, roster = VagueModes(event), rosters[event.id] if rosters else Roster(event)
        basics = _basics(event, now, vague, roster, sets[event.id])
        sections = basics, _points(event, vague, roster), _awards(event, vague, roster)
        for rows in (*sections, (("time_slices", row) for row in slices_of_period(event))):
            yield from ((table, {"event": event.id, **row}) for table, row in rows)
        for number, (kind, _, correction) in enumerate(event.corrections.rows()):
            yield "corrections", {"event": event.id, "correction": number, "kind": kind, **correction_row(correction)}


def _sets(site: Site, event: Event) -> dict[str, str]:
    return {"region_set": region_set(site, event), "country_set": country_set(site, event)}


def _regions(event: Event) -> Regions:
    return [*event.regions, None]


def _by_region(value: T | Mapping[str, T], regions: Regions) -> list[tuple[str | None, T]]:
    return [(region, own) for region in regions if (own := in_region(value, region)) is not None]


def _basics(event: Event, now: datetime, vague: VagueModes, roster: Roster, sets: dict[str, str]) -> Iterator[Row]:
    rules, swl = event.rules, event.rules.swl
    settings = {
        "starts": event.period[0],
        "ends": event.period[1],
        "now": now,
        "today": event.day_of(now),
        "numbering": event.state.is_listed and event.window(now) != "early",
        "bands": rules.contacts.bands and bands_in(rules.contacts.bands),
        "modes": vague.taken_in(rules.contacts.modes),
        "repeaters": rules.contacts.repeaters,
        "talkgroups": rules.contacts.talkgroups,
        "reports": rules.contacts.reports,
        "tolerance_minutes": swl.tolerance_minutes,
        "activators_apart": rules.ranking.activators_apart,
        "except_modes": vague.refused(),
        "satellites": rules.contacts.satellites,
        "gap_minutes": rules.contacts.gap_minutes,
        "keeps_best": rules.contacts.keep == "best",
        "has_places": event.state.has_places(now),
        "claim_stations": rules.claims and roster.named(rules.claims.stations),
        "multiplier": rules.multiplier and BY_PLURAL[rules.multiplier.distinct].name,
        "multiplier_stations": rules.multiplier and roster.condition(rules.multiplier.stations),
    }
    yield "events", settings | sets
    for path, mode in vague.taken_as().items():
        yield "vague_modes", {"mode_path": path, "mode": mode, "path_of_mode": mode_path(mode)}
    for callsign in mistyped_calls(event):
        yield "mistyped_calls", {"callsign": callsign}
    yield from (("known_stations", row) for row in roster.rows())
    for listener, received in swl.received.items():
        if event.state.is_late_for_listeners(event.begins(received)):
            yield "late_listeners", {"listener": listener}


def mistyped_calls(event: Event) -> list[str]:
    """Those that are no callsigns, but that a [[callsign]] corrects."""
    return sorted({row.logged for row in event.corrections.callsign if not is_callsign(row.logged)})


def _dates(event: Event, row: Conditions) -> dict[str, datetime | None]:
    return {"starts": event.begins(row.start) if row.start else None, "ends": event.ends(row.end) if row.end else None}


def rule_sections(event: Event) -> dict[str, Sequence[tuple[Points | Factor | Bonus | Limit, Sequence[str]]]]:
    """Lists the rows of each section of the rules, each with its `repeat` or `per`."""
    rules = event.rules
    return {
        "points": [(row, rules.contacts.repeat if row.repeat is None else row.repeat) for row in rules.points],
        "factors": [(row, []) for row in rules.factors],
        "bonuses": [(row, row.per) for row in rules.bonuses],
        "limits": [(row, row.per) for row in rules.limits],
    }


def _points(event: Event, vague: VagueModes, roster: Roster) -> Iterator[Row]:
    rules = event.rules
    for section, rows in rule_sections(event).items():
        for position, (row, keys) in enumerate(rows):
            values = {"section": section, "position": position, "keys": sorted(set(keys))}
            amount = {"room": row.contacts} if isinstance(row, Limit) else {"value": row.value}
            conditions: dict[str, Any] = {
                "stations": roster.condition(row.stations),
                "ways": [way for name in row.via or () for way in WAYS[name]] or None,
                "modes": vague.taken_in(row.modes),
                "maybe_modes": vague.maybe_in(row.modes),
                "bands": row.bands and bands_in(row.bands),
                "regions": row.regions,
                "places": roster.chosen(row.references),
                "operators": roster.chosen(row.operators),
                "signed": roster.chosen(row.signed),
            }
            yield "rule_rows", values | amount | conditions | _classes(row.classes) | _dates(event, row)
    first_caps = {station: cap for cap in reversed(rules.caps) for station in roster.named(cap.stations)}
    for station, cap in first_caps.items():
        for region, points in _by_region(cap.points, _regions(event)):
            yield "caps", {"station": station, "region": region, "points": points}


def _awards(event: Event, vague: VagueModes, roster: Roster) -> Iterator[Row]:
    below, needed = replaced_by(event.rules.awards), needed_by(event.rules.awards)
    levels: dict[str, int] = {}
    for name in sorted(needed, key=lambda name: len(needed[name])):
        levels[name] = max((levels[other] + 1 for other in needed[name]), default=0)
    for position, award in enumerate(event.rules.awards):
        row = {
            "award": award.id,
            "position": position,
            "holders": award.holders,
            "contacts": award.contacts,
            "modes": vague.taken_in(award.modes),
            "bands": award.bands and bands_in(award.bands),
            "top": award.top,
            "replaces": sorted(below[award.id]),
            "stations": roster.condition(award.stations),
            "endorsements": award.endorsements or None,
            "step": award.step,
            "first_number": award.first_number,
            "level": levels[award.id],
        }
        yield "awards", row | _classes(award.classes)
        for region, points in _by_region(award.points, _regions(event)):
            if not award.regions or region in award.regions:
                yield "thresholds", {"award": award.id, "region": region, "points": points}
        yield from _needs(event, award, roster)


def _classes(entries: list[str] | None) -> dict[str, list[str] | None]:
    taken, left_out = apart(entries or ())
    return {"classes": taken or None, "except_classes": left_out or None}


def _needs(event: Event, award: Award, roster: Roster) -> Iterator[Row]:
    for need_index, need in enumerate(award.needs):
        for option_index, option in enumerate(need.options):
            key = {"award": award.id, "need": need_index, "option": option_index}
            counts = "award" if option.awards else BY_PLURAL[option.distinct or "stations"].name
            word = option.word if option.letters == "suffix" else None
            yield "need_options", key | {"counts": counts, "stations_each": option.stations_each, "word": word}
            yield from (("need_awards", key | {"other": other}) for other in dict.fromkeys(option.awards or ()))
            for station, letter in _serving_stations(roster, option).items():
                times = option.word.count(letter) if letter else None
                yield "need_stations", key | {"station": station, "letter": letter, "times": times}
        depth = max(len(path) for path, _ in need.parts())
        numbers = {path: number for number, path in enumerate(path for path, part in need.parts() if not part.any)}
        for region in _regions(event):
            for path, counts_around, count in _targets(event, need, region):
                rest = depth - len(path)
                row = {
                    "award": award.id,
                    "need": need_index,
                    "option": numbers[path],
                    "region": region,
                    "wanted": count,
                }
                yield "need_targets", row | {"path": [*path, *[0] * rest], "at_least": [*counts_around, *[1] * rest]}


def _targets(
    event: Event, need: Need, region: str | None, is_met: bool = False
) -> Iterator[tuple[tuple[int, ...], tuple[int, ...], int]]:
    """Gives each option that is open to a region: its path, the `at_least` of the lists around it, and its own."""
    if (count := 0 if is_met else wanted(event, need, region)) is None:
        return
    if not need.any:
        yield (), (), count
    for place, part in enumerate(need.any or ()):
        for path, counts_around, own in _targets(event, part, region, is_met=not count):
            yield (place, *path), (count or 1, *counts_around), own


def _serving_stations(roster: Roster, option: Need) -> dict[str, str | None]:
    """Each station that serves an option, with the letter that it gives, or all that it can choose from."""
    if not option.word:
        return dict.fromkeys([] if option.awards else roster.named(option.stations))
    letters = {station: letter for letter in option.named_letters for station in roster.named(option.givers(letter))}
    if isinstance(option.letters, str):
        offered = {call: letters_offered(option, call) for call in roster.named(option.stations)}
        letters = {call: own for call, own in offered.items() if set(own) & set(option.word)}
    return {**letters, **dict.fromkeys(roster.named(option.jokers))}
