"""Why a callsign has its points and awards. Every figure is read from the scored tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from difflib import get_close_matches
from typing import Any

from site_builder.config.awards import Award, replaced_by
from site_builder.config.contact_values import BY_PLURAL
from site_builder.config.event import Event
from site_builder.config.languages import Language, load_languages
from site_builder.problems import Problems, printable
from site_builder.radio.callsigns import home_call
from site_builder.radio.modes import VAGUE_MODES
from site_builder.rules.wording.awards import award_conditions
from site_builder.rules.wording.names import status_reason
from site_builder.rules.wording.needs import NeedRow, awards_in_reach, still_needed
from site_builder.standings.results import Results
from site_builder.standings.scoring.warnings import advice_for, near_calls
from site_builder.support.database import Query, fields_of, sql_beside
from site_builder.support.terminal_text import aligned, counted, format_value

sql = sql_beside(__file__)
_MINE = "where event = $event and callsign = $call"
_HEADINGS = ["time", "station", "band", "mode", "points", "status", "log"]
_IN_THE_TABLE = ("stations", "contacts", "days", "bands", "modes", "mode_groups")
_GIVEN = ("award", "number", "points", "place", "issued_on")
_WAYS = {1: "a repeater", 2: "a satellite", 3: "a repeater and a satellite"}
_KINDS = {"hunter": "hunter", "swl": "listener"}
_OPERATING = {"activators": "activator", "operators": "operator"}


@dataclass(frozen=True)
class ExplainedCallsign:
    results: Results
    event: Event
    call: str
    language: Language

    def rows(self, query: Query, **more: object) -> list[Any]:
        """The query names the event as $event and the callsign as $call."""
        return self.results.db.rows(query, event=self.event.id, call=self.call, **more)

    def rule(self, *keys: str | int) -> str:
        """Where a rule stands."""
        return f"event.toml:{self.event.source.place(*keys).line}"

    def correction(self, number: int) -> str:
        kind, index, correction = list(self.event.corrections.rows())[number]
        line = self.event.corrections_source.place(kind, index).line
        return f"Corrected by [[{kind}]] at corrections.toml:{line}: {self.language.text(correction.reason)}"


def award_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    progress, earned, diplomas = (
        {row.award: row for row in explained.rows(f"select * from {table} {_MINE} and kind = $kind", kind=kind)}
        for table in ("progress", "earned", "diplomas")
    )
    granted = {row.award for row in explained.rows(f"select award from earned {_MINE} and kind = 'guest'")}
    for award in explained.event.rules.awards:
        if _OPERATING.get(award.holders) != (kind if kind in _OPERATING.values() else None) or award.id in granted:
            continue
        if award.id in earned:
            state = _earned(explained, award, earned, diplomas.get(award.id))
        elif award.id in progress:
            state = _not_yet(explained, award, progress[award.id])
        else:
            state = "not open to them"
        if award.id in diplomas and diplomas[award.id].status == "withdrawn":
            state += f"; diploma {diplomas[award.id].number} is withdrawn"
        yield f"Award {award.id} ({explained.language.text(award.title)}): {state}"
        if award.id in progress:
            yield from _found_lines(explained, award, kind)
        if award.id not in earned:
            yield "    " + " ".join(
                award_conditions(explained.results.site, explained.event, award, explained.language)
            )


def _found_lines(explained: ExplainedCallsign, award: Award, kind: str) -> Iterator[str]:
    """Says what has counted toward each need, unless the table of contacts shows it."""
    query = (
        f"select * from need_progress {_MINE} and kind = $kind and award = $award and have > 0 order by need, option"
    )
    for row in explained.rows(query, kind=kind, award=award.id):
        need = award.needs[row.need].options[row.option]
        if isinstance(need.letters, str):
            yield f"    Has for {need.spell}: {', '.join(row.letters) or 'only jokers'}, from {', '.join(row.found)}"
        elif need.awards or (need.distinct and need.distinct not in _IN_THE_TABLE):
            yield f"    Has these {need.distinct or 'awards'}: {', '.join(row.found)}"


def _earned(explained: ExplainedCallsign, award: Award, earned: dict[str, Any], diploma: Any) -> str:
    row, rules = earned[award.id], explained.event.rules
    parts = [f"earned at {format_value(row.completed_at)}" + (f", place {row.place}" if row.place else "")]
    mine = f"{_MINE} and kind = $kind and award = $award"
    for own in explained.rows(f"select * from award_results {mine}", kind=row.kind, award=award.id):
        score = counted(own.contacts, "contact") if award.is_for_operating else counted(own.points, "point")
        parts.append(f"{score} and rank {own.rank} by its own bands and modes")
    endorsed = f"select endorsement from endorsements {mine} order by endorsement_order(endorsement)"
    if found := explained.rows(endorsed, kind=row.kind, award=award.id):
        parts.append(f"endorsed for {', '.join(each.endorsement for each in found)}")
    if row.replaced:
        parts.append(
            f"replaced by {', '.join(k for k, v in replaced_by(rules.awards).items() if award.id in v and k in earned)}"
        )
    if diploma:
        parts.append(f"diploma {diploma.number}" + ("" if diploma.recorded else ", not recorded yet"))
    window = explained.event.window(explained.results.now)
    if window != "open" and (diploma or not row.replaced):
        parts.append(
            f"offered from {rules.diplomas.opens}" if window == "early" else f"offered until {rules.diplomas.until}"
        )
    return "; ".join(parts)


def _in_reach(explained: ExplainedCallsign) -> frozenset[str]:
    rows: dict[str, list[NeedRow]] = {row.award: [] for row in explained.rows(f"select award from progress {_MINE}")}
    for row in explained.rows(f"from need_progress semi join progress using (event, award, callsign, kind) {_MINE}"):
        rows[row.award].append(fields_of(NeedRow, row))
    return awards_in_reach(explained.event, rows)


def _not_yet(explained: ExplainedCallsign, award: Award, row: Any) -> str:
    if row.completed_at:
        if explained.event.state.has_places(explained.results.now):
            return f"not among the first {award.top}"
        when = "the results are final" if explained.event.state.final else "the event has ended"
        return f"goes to the first {award.top} once {when}"
    query = f"select * from need_progress {_MINE} and kind = $kind and award = $award"
    needs = [fields_of(NeedRow, need) for need in explained.rows(query, kind=row.kind, award=award.id)]
    in_reach = _in_reach(explained)
    if award.id not in in_reach:
        return "it needs awards that are not open to them"
    missing = []
    if row.points_missing:
        having = f"has {format_value(row.points)} of {format_value(row.points_wanted)}"
        if row.multiplier is not None:
            having += f", as {format_value(row.contact_points)} times {row.multiplier}"
        missing.append(f"collect {counted(row.points_missing, 'more point')} ({having})")
    if row.contacts < row.contacts_wanted:
        missing.append(f"make {counted(row.contacts_wanted, 'counted contact')} (has {row.contacts})")
    missing += still_needed(explained.event, award, needs, explained.language, in_reach)
    # Unbracketed, "a; b; or c" would read as if c alone were enough.
    steps = "; ".join(f"({step})" if ";" in step and len(missing) > 1 else step for step in missing)
    if row.points_missing and row.fewest_contacts:
        fewest = f"{row.fewest_contacts} to " if row.fewest_contacts < row.most_contacts else ""
        steps += f"; that takes {fewest}{counted(row.most_contacts, 'more contact')}"
    return f"still to do: {steps}"


def contact_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    contacts = explained.rows(sql("contacts"), kind=kind)
    heading, *lines = aligned([_HEADINGS, *map(_cells, contacts)])
    yield heading
    near = {(row.file, row.line, row.station, row.own_time): row for row in near_calls(explained.results.db)}
    for line, contact in zip(lines, contacts, strict=True):
        yield line
        yield from (f"    {note}" for note in _notes(explained, contact))
        if row := near.get((contact.file, contact.line, contact.station, contact.time)):
            yield from (f"    {advice}" for advice in advice_for(row))


def _cells(contact: Any) -> list[str]:
    place = f"{contact.file}:{contact.line}" if contact.file else "corrections.toml"
    return [*(format_value(getattr(contact, name)) or "-" for name in _HEADINGS[:-1]), place]


def _notes(explained: ExplainedCallsign, contact: Any) -> Iterator[str]:
    status = contact.status
    if status == "counted":
        # The table has said all about a plain contact of an event with one points row.
        if len(explained.event.rules.points) > 1 or contact.factors or contact.bonus or contact.capped:
            yield _sum(explained, contact)
    else:
        yield status_reason(status, explained.language, explained.event.rules.contacts.keep) + _particulars(
            explained, contact
        )
    yield from _logged_values(explained, contact)
    if contact.way:
        yield f"Made through {_WAYS[contact.way]}"
    if contact.claimed:
        yield f"Claimed by the hunter's own log, which {explained.rule('claims')} allows: {_reach(contact)}"
    if contact.multiplies and (multiplier := explained.event.rules.multiplier):
        yield f"Adds 1 to the multiplier: the {_thing(multiplier.distinct)} {contact.multiplied_by} is new"
    if contact.signed != contact.callsign:
        yield f"Signed as {contact.signed}"
    if contact.other:
        yield f"Heard working {contact.other}"
    yield from map(explained.correction, contact.corrections or ())


def _thing(plural: str) -> str:
    return BY_PLURAL[plural].name.replace("_", " ")


def _logged_values(explained: ExplainedCallsign, contact: Any) -> Iterator[str]:
    """Says what the rules go by and the table does not show."""
    event = explained.event
    if references := event.rules.references:
        name = references.names.get(contact.reference)
        named = f" ({explained.language.text(name)})" if name else ""
        yield f"Reference {contact.reference}{named}" if contact.reference else "The log names no reference"
    if event.needs_operators and contact.operator != contact.station:
        yield f"Operated by {contact.operator}"
    if contact.signs_as not in (None, contact.station):
        yield f"The station signed as {contact.signs_as}"
    if contact.station_group:
        yield f"Counts for the group {contact.station_group}"


def _sum(explained: ExplainedCallsign, contact: Any) -> str:
    rules, row = explained.event.rules, contact.points_row
    steps = [f"{counted(rules.points[row].value, 'point')} by {explained.rule('points', row)}"]
    steps += [
        f"times {format_value(rules.factors[n].value)} by {explained.rule('factors', n)}" for n in contact.factors or ()
    ]
    if contact.bonus:
        steps.append(f"plus a bonus of {format_value(contact.bonus)} as a first of its kind")
    if contact.capped:
        steps.append(
            f"cut to {format_value(contact.points)} by the cap of {format_value(contact.cap)} on {contact.station}"
        )
    return ", ".join(steps)


def _particulars(explained: ExplainedCallsign, contact: Any) -> str:
    if contact.status == "repeat":
        vague = contact.mode != contact.earlier_mode and {contact.mode, contact.earlier_mode} & {*VAGUE_MODES.values()}
        modes = f", since {contact.earlier_mode} and {contact.mode} may be one mode"
        rules = explained.event.rules
        keys = rules.points[contact.points_row].repeat
        by_mode = "mode" in (rules.contacts.repeat if keys is None else keys)
        text = f": the one of {format_value(contact.earlier_time)}" + (modes if vague and by_mode else "")
        if rules.contacts.keep == "best":
            text += f", worth {format_value(contact.earlier_value)} against {format_value(contact.value)}"
        return text
    if contact.status == "too_soon":
        minutes = counted(int(abs(contact.time - contact.earlier_time).total_seconds()) // 60, "minute")
        side = "before" if contact.time < contact.earlier_time else "after"
        gap = f"{explained.rule('contacts', 'gap_minutes')} asks for {explained.event.rules.contacts.gap_minutes}"
        return f": {minutes} {side} the one of {format_value(contact.earlier_time)}, and {gap}"
    if contact.status == "over_limit":
        limit = explained.event.rules.limits[contact.full_limit]
        per = f" for each {' and '.join(limit.per).replace('_', ' ')}" if limit.per else ""
        return f": {explained.rule('limits', contact.full_limit)} allows {counted(limit.contacts, 'contact')}{per}"
    if contact.status == "not_in_log" and contact.kind == "hunter":
        return f": {_why_not_claimed(explained, contact)}"
    if contact.status == "talkgroup":
        return f": {contact.talkgroup}"
    if contact.status == "not_in_log":
        for nearest in explained.rows(sql("nearest_contact"), file=contact.file, line=contact.line):
            allowed = explained.event.rules.swl.tolerance_minutes
            apart = f"{abs(nearest.minutes_apart)} minutes away where {allowed} are allowed"
            return f": the nearest is of {format_value(nearest.time)}, {apart}"
    return ""


def _reach(contact: Any) -> str:
    if not contact.log_starts:
        return f"{contact.station} has sent no log"
    return (
        f"the logs of {contact.station} run from {format_value(contact.log_starts)} to {format_value(contact.log_ends)}"
    )


def _why_not_claimed(explained: ExplainedCallsign, contact: Any) -> str:
    claims, parts = explained.event.rules.claims, [_reach(contact)]
    if not claims or not explained.event.is_station(contact.station, claims.stations):
        parts.append("the hunter's own log is not enough for this station")
    elif contact.log_starts and not contact.log_starts <= contact.time <= contact.log_ends:
        parts.append("they have a contact with this hunter within 14 hours that no line matches, which may be this one")
    for row in explained.rows(sql("nearest_logged"), station=contact.station, time=contact.time):
        parts.append(f"their nearest contact is {' '.join(filter(None, map(format_value, row)))}")
    return "; ".join(parts)


def explain(results: Results, events: Sequence[Event], signed: str) -> Iterator[str]:
    call, site = home_call(signed), results.site
    if call in site.settings.hidden:
        yield f"{call} is left out of the site: see `hidden` at {site.source.place('hidden')}."
    in_english = replace(
        site, settings=site.settings.model_copy(update={"languages": [*site.settings.languages, "en"]})
    )
    english = load_languages(in_english, Problems())[-1]
    sections = [
        (event, lines)
        for event in events
        if (lines := list(_in_event(ExplainedCallsign(results, event, call, english))))
    ]
    for number, (event, lines) in enumerate(sections):
        if number:
            yield ""
        yield from map(printable, [*lines, *_closing_lines(event, results.now)])
    if not sections:
        known = results.db.column("select distinct callsign from results order by callsign")
        close = [other for other in get_close_matches(call, known, n=5, cutoff=0.8) if other != call]
        where = events[0].id if len(events) == 1 else "any event"
        yield f"{call} is in no log of {where}." + (f" Similar: {', '.join(close)}." if close else "")


def _as_given(explained: ExplainedCallsign) -> Iterator[str]:
    """Nothing is worked out for such an event, so this only says where each figure stands."""
    call, event = explained.call, explained.event.id
    for row in explained.rows(f"select * from results {_MINE} order by kind"):
        lines = explained.rows(f"select * from given_rows {_MINE} and kind = $kind order by line", kind=row.kind)
        figures = [_KINDS[row.kind], "as given by the organiser" if lines else "not in results.csv"]
        figures += [counted(row.points, "point")] if row.points is not None else []
        figures += [f"rank {row.rank} among {row.ranking}"] if row.rank else []
        yield f"{call} in {event}: {', '.join(figures)}"
        for line in lines:
            cells = {name: format_value(getattr(line, name)) for name in _GIVEN}
            said = ", ".join(f"{name} {cell}" for name, cell in cells.items() if cell)
            yield f"  events/{event}/results.csv:{line.line}: {said or 'only the callsign'}"
        if contacts := explained.rows(f"select * from contacts {_MINE} and kind = $kind order by id", kind=row.kind):
            yield "  These contacts are only shown, and change nothing:"
            table = [[*cells[:4], cells[-1]] for cells in (_HEADINGS, *map(_cells, contacts))]
            yield from (f"  {line}" for line in aligned(table))
    for row in explained.rows("select * from activators where event = $event and station = $call"):
        yield f"{call} in {event}: activator, {counted(row.contacts, 'contact')} in the logs"


def _in_event(explained: ExplainedCallsign) -> Iterator[str]:
    if explained.event.is_given:
        yield from _as_given(explained)
        return
    for row in explained.rows("select * from results where event = $event and callsign = $call order by kind"):
        yield f"{explained.call} in {explained.event.id}: {_standing(row)}"
        if row.multiplier is not None and (multiplier := explained.event.rules.multiplier):
            things = _thing(multiplier.distinct) if row.multiplier == 1 else multiplier.distinct.replace("_", " ")
            product = f"{counted(row.contact_points, 'point')} times {format_value(row.multiplier)} {things}"
            yield f"  The total is {product}, by {explained.rule('multiplier')}"
        yield from (f"  {explained.correction(number)}" for number in row.corrections or ())
        yield from _region_lines(explained, row)
        yield from (f"  In the class {name}, by {explained.rule('classes', name)}" for name in row.classes or ())
        yield from (f"  {line}" for line in [*contact_lines(explained, row.kind), *award_lines(explained, row.kind)])
    for row in explained.rows("select * from activators where event = $event and station = $call"):
        made = f"{counted(row.contacts, 'contact')} with {counted(row.hunters, 'hunter')}"
        yield f"{explained.call} in {explained.event.id}: activator, {made}, rank {row.rank}"
        for log in explained.rows("select * from logs where event = $event and station = $call order by file"):
            if log.kind == "activator":
                yield f"  {log.file}: {counted(log.records, 'record')}, {log.in_period} in the period"
        yield from (f"  {line}" for line in award_lines(explained, "activator"))
    for row in explained.rows("select * from operators where event = $event and operator = $call"):
        made = f"{counted(row.contacts, 'contact')} with {counted(row.hunters, 'hunter')}"
        role = f"operator of {', '.join(row.stations)}"
        yield f"{explained.call} in {explained.event.id}: {role}, {made}, rank {row.rank}"
        yield from (f"  {line}" for line in award_lines(explained, "operator"))
    yield from grant_lines(explained)
    for row in explained.rows(sql("own_log_totals")):
        held = f"{counted(row.lines, 'contact')} with the event's stations, {row.held} of them in those stations' logs"
        yield f"{explained.call} in {explained.event.id}: their own log has {held}"
    for row in explained.rows(sql("known_by_claims")):
        claimed = f"claimed in {counted(row.contacts, 'contact')} of {counted(row.hunters, 'hunter')}"
        yield f"{explained.call} in {explained.event.id}: a station that has sent no log, {claimed}"
    if elsewhere := [
        f"  {row.file}:{row.line}: {_why_elsewhere(explained, row)}" for row in explained.rows(sql("records_elsewhere"))
    ]:
        yield f"{explained.call} in {explained.event.id}: records that are not on their page"
        yield from elsewhere


def grant_lines(explained: ExplainedCallsign) -> Iterator[str]:
    event = explained.event
    for index, grant in enumerate(event.corrections.grant):
        if grant.callsign != explained.call:
            continue
        place = f"corrections.toml:{event.corrections_source.place('grant', index).line}"
        yield f"{explained.call} in {event.id}: granted the award {grant.award} by [[grant]] at {place}"
        yield f"  {explained.language.text(grant.reason)}"
        numbered = f"select * from diplomas {_MINE} and award = $award and status = 'issued'"
        rows = explained.rows(numbered, award=grant.award)
        yield from (f"  Diploma {row.number}" + ("" if row.recorded else ", not recorded yet") for row in rows)
        if not rows:
            yield "  It gets its number when the award's other diplomas do"


def _closing_lines(event: Event, now: datetime) -> Iterator[str]:
    if event.state.is_provisional(now):
        yield f"  The results are provisional through {event.state.final}"
    elif event.state.is_final(now):
        kept = f"; regions and countries are those kept in events/{event.id}/" if event.frozen_countries else ""
        yield f"  The results are final since {event.state.final} has passed{kept}"


def _region_lines(explained: ExplainedCallsign, row: Any) -> Iterator[str]:
    """A region that does not follow from the country may surprise."""
    event, region = explained.event, explained.event.regions.get(row.region)
    if region and (region.prefixes or region.callsigns):
        source = event.source if event.rules.regions else event.frozen_regions or explained.results.site.source
        lists = " or ".join(key for key in ("dxcc", "continents", "prefixes", "callsigns") if getattr(region, key))
        yield f"  The region {row.region} goes by {lists}: {source.place('regions', row.region)}"


def _standing(row: Any) -> str:
    place = f"region {row.region or 'unknown'} ({row.country or 'no known country'})"
    rank = "disqualified" if row.disqualified else f"rank {row.rank} among {row.ranking}"
    score = f"{counted(row.points, 'point')} from {counted(row.contacts, 'contact')}"
    return f"{_KINDS[row.kind]}, {place}, {score}, {rank}"


def _why_elsewhere(explained: ExplainedCallsign, row: Any) -> str:
    if row.new_signed:
        return f"{format_value(row.time)} went to {row.new_signed}. {explained.correction(row.correction)}"
    if not row.published:
        return "more than a day outside the period"
    return f"{row.station} is not a station of this event" if row.station else "no station is named"
