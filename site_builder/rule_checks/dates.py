"""Dates that leave no time for what they govern, as last year's do in a copied file."""

from site_builder.config.event import Event
from site_builder.problems import Problems


def check_dates(event: Event, problems: Problems) -> None:
    rules, (start, end) = event.rules, event.period
    for index, gap in enumerate(rules.breaks):
        if event.ends(gap.end) <= start or event.begins(gap.start) >= end:
            cause = f"this break is outside the event, {rules.start} to {rules.end}"
            problems.warn(*event.source.at("breaks", index), cause, "correct its dates, or remove it")
    if rules.swl.deadline and event.ends(rules.swl.deadline) <= start:
        cause = f"the listeners' deadline is before the event starts, on {rules.start}"
        problems.warn(*event.source.at("swl", "deadline"), cause, "correct its date")
    if not rules.diplomas.until:
        return
    closes, where = event.ends(rules.diplomas.until), event.source.at("diplomas", "until")
    if closes <= start:
        cause = f"no diploma can ever be downloaded: 'until' is before the event starts, on {rules.start}"
        problems.warn(*where, cause, "correct its date")
    elif closes <= end:
        for award in (award for award in rules.awards if award.top):
            cause = f"the award '{award.id}' can never be downloaded: places are known only after the event's end"
            problems.warn(*where, cause, f"make 'until' later than {rules.end}")
