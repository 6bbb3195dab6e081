"""What `explain` says of each award: earned, granted, or what is still to do."""

from collections.abc import Iterator
from typing import Any

from site_builder.commands.inspection.subject import MINE, ExplainedCallsign
from site_builder.config.awards import Award, replaced_by
from site_builder.rules.wording.awards import award_conditions
from site_builder.rules.wording.needs import NeedRow, awards_in_reach, still_needed
from site_builder.support.database import fields_of
from site_builder.support.terminal_text import counted, format_value

_IN_THE_TABLE = ("stations", "contacts", "days", "bands", "modes", "mode_groups")
_OPERATING = {"activators": "activator", "operators": "operator"}


def award_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    progress, earned, diplomas = (
        {row.award: row for row in explained.rows(f"select * from {table} {MINE} and kind = $kind", kind=kind)}
        for table in ("progress", "earned", "diplomas")
    )
    granted = {row.award for row in explained.rows(f"select award from earned {MINE} and kind = 'guest'")}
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
    query = f"select * from need_progress {MINE} and kind = $kind and award = $award and have > 0 order by need, option"
    for row in explained.rows(query, kind=kind, award=award.id):
        need = award.needs[row.need].options[row.option]
        if isinstance(need.letters, str):
            yield f"    Has for {need.spell}: {', '.join(row.letters) or 'only jokers'}, from {', '.join(row.found)}"
        elif need.awards or (need.distinct and need.distinct not in _IN_THE_TABLE):
            yield f"    Has these {need.distinct or 'awards'}: {', '.join(row.found)}"


def _earned(explained: ExplainedCallsign, award: Award, earned: dict[str, Any], diploma: Any) -> str:
    row, rules = earned[award.id], explained.event.rules
    parts = [f"earned at {format_value(row.completed_at)}" + (f", place {row.place}" if row.place else "")]
    mine = f"{MINE} and kind = $kind and award = $award"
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
    rows: dict[str, list[NeedRow]] = {row.award: [] for row in explained.rows(f"select award from progress {MINE}")}
    for row in explained.rows(f"from need_progress semi join progress using (event, award, callsign, kind) {MINE}"):
        rows[row.award].append(fields_of(NeedRow, row))
    return awards_in_reach(explained.event, rows)


def _not_yet(explained: ExplainedCallsign, award: Award, row: Any) -> str:
    if row.completed_at:
        if explained.event.state.has_places(explained.results.now):
            return f"not among the first {award.top}"
        when = "the results are final" if explained.event.state.final else "the event has ended"
        return f"goes to the first {award.top} once {when}"
    query = f"select * from need_progress {MINE} and kind = $kind and award = $award"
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


def grant_lines(explained: ExplainedCallsign) -> Iterator[str]:
    event = explained.event
    for index, grant in enumerate(event.corrections.grant):
        if grant.callsign != explained.call:
            continue
        place = f"corrections.toml:{event.corrections_source.place('grant', index).line}"
        yield f"{explained.call} in {event.id}: granted the award {grant.award} by [[grant]] at {place}"
        yield f"  {explained.language.text(grant.reason)}"
        numbered = f"select * from diplomas {MINE} and award = $award and status = 'issued'"
        rows = explained.rows(numbered, award=grant.award)
        yield from (f"  Diploma {row.number}" + ("" if row.recorded else ", not recorded yet") for row in rows)
        if not rows:
            yield "  It gets its number when the award's other diplomas do"
