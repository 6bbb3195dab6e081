"""The line of a diploma, and of its holder's page, that names the endorsements."""

from collections import Counter
from decimal import Decimal

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.rules.wording.names import points_text
from site_builder.rules.wording.stations import groups_text

MOST_STEPS_LISTED = 4


def endorsement_text(values: str, language: Language) -> str:
    return say(language, "Endorsement: %(values)s", values=values)


def endorsed_for(event: Event, award: Award, endorsements: str, steps: str | None, language: Language) -> str:
    """Words these two columns of public_diplomas, like "40m, 2026; 150, 200 points"."""
    totals = steps.split(", ") if steps else []
    values = list((Counter(endorsements.split(", ")) - Counter(totals)).elements())
    if "group" in award.endorsements:
        values = [_group(event, value, language) if value in event.groups else value for value in values]
    line = ", ".join(values)
    if totals:
        *earlier, last = map(language.number, totals)
        earlier = earlier if len(totals) <= MOST_STEPS_LISTED else [*earlier[:2], "…"]
        highest = f"{last} QSO" if award.is_for_operating else points_text(Decimal(totals[-1]), language)
        line = "; ".join(filter(None, [line, ", ".join([*earlier, highest])]))
    return endorsement_text(line, language)


def _group(event: Event, name: str, language: Language) -> str:
    return say(language, "group %(group)s", group=groups_text(event, [name], language))
