"""Where a callsign stands with each award."""

from collections.abc import Iterator
from typing import Any

from site_builder.config.awards import Award, replaced_by
from site_builder.database import fields_of
from site_builder.inspection.explained_callsign import ExplainedCallsign
from site_builder.terminal_text import counted, format_value
from site_builder.wording.awards import award_conditions
from site_builder.wording.needs import NeedRow, still_needed

_MINE = "where event = $event and callsign = $call"


def award_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    progress, earned, diplomas = (
        {row.award: row for row in explained.rows(f"select * from {table} {_MINE} and kind = $kind", kind=kind)}
        for table in ("progress", "earned", "diplomas")
    )
    for award in explained.event.rules.awards:
        if (award.holders == "activators") != (kind == "activator"):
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
        if award.id not in earned:
            yield "    " + " ".join(
                award_conditions(explained.results.site, explained.event, award, explained.language)
            )


def _earned(explained: ExplainedCallsign, award: Award, earned: dict[str, Any], diploma: Any) -> str:
    row, rules = earned[award.id], explained.event.rules
    parts = [f"earned at {format_value(row.completed_at)}" + (f", place {row.place}" if row.place else "")]
    mine = f"{_MINE} and kind = $kind and award = $award"
    for own in explained.rows(f"select * from award_results {mine}", kind=row.kind, award=award.id):
        score = counted(own.contacts, "contact") if row.kind == "activator" else counted(own.points, "point")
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


def _not_yet(explained: ExplainedCallsign, award: Award, row: Any) -> str:
    if row.completed_at:
        finished = explained.event.phase(explained.results.now) == "finished"
        return (
            f"not among the first {award.top}"
            if finished
            else f"goes to the first {award.top} once the event has ended"
        )
    query = f"select * from need_progress {_MINE} and kind = $kind and award = $award"
    needs = [fields_of(NeedRow, need) for need in explained.rows(query, kind=row.kind, award=award.id)]
    missing = []
    if row.points_missing:
        having = f"has {format_value(row.points)} of {format_value(row.points_wanted)}"
        if row.multiplier is not None:
            having += f", as {format_value(row.contact_points)} times {row.multiplier}"
        missing.append(f"collect {counted(row.points_missing, 'more point')} ({having})")
    if row.contacts < row.contacts_wanted:
        missing.append(f"make {counted(row.contacts_wanted, 'counted contact')} (has {row.contacts})")
    missing += still_needed(explained.event, award, needs, explained.language)
    # Unbracketed, "a; b; or c" would read as if c alone were enough.
    return "still to do: " + "; ".join(f"({step})" if ";" in step and len(missing) > 1 else step for step in missing)
