"""How rich an award's built-in diploma is."""

import re

from site_builder.config.awards import Award, replaced_by
from site_builder.config.diplomas import Level
from site_builder.config.eligibility import named_regions, points_needed
from site_builder.config.event import Event

# The metals' names in the built-in languages, as whole words: Goldap and Argentina are none.
_METALS: dict[Level, str] = {
    "gold": r"gold(en\w{0,2})?|z[lł]ot[oyae]|oro|or$|золот\w{1,2}",
    "silver": r"silver|srebr(o|n[yae])|silber(n\w{0,2})?|plata|argento?|сріб(ло|н\w{1,2})",
    "bronze": r"bronze(n\w{0,2})?|br[aą]z(ow[yae])?|bronce|bronzo|бронз(а|ов\w{1,2})",
}


def level_of(event: Event, award: Award) -> Level:
    """As given; else as the award is named; else gold for the top of a ladder, with silver and bronze below it."""
    if given := award.level or event.rules.diplomas.level or _named(award):
        return given
    awards = event.rules.awards
    if award.top:
        return "gold"
    if not any(_is_above(award, other, awards) for other in awards):
        return "standard"
    higher = {_height(other, awards) for other in awards if _is_above(other, award, awards)}
    return "gold" if not higher else "silver" if len(higher) == 1 else "bronze"


def _named(award: Award) -> Level | None:
    names = [award.id, *([award.title] if isinstance(award.title, str) else award.title.values())]
    for name in (name.lower().replace("_", " ") for name in names):
        for level, pattern in _METALS.items():
            if re.search(rf"\b({pattern})\b", name):
                return level
    return None


def _height(award: Award, awards: list[Award]) -> int:
    return sum(_is_above(award, other, awards) for other in awards)


def _is_above(award: Award, other: Award, awards: list[Award]) -> bool:
    """Whether it asks more of the same people."""
    below = replaced_by(awards)
    if other.id in below[award.id] or award.id in below[other.id]:
        return other.id in below[award.id]
    if other.top or award.top or (award.holders, award.modes, award.bands) != (other.holders, other.modes, other.bands):
        return False
    regions = [None, *named_regions(award), *named_regions(other)]
    pairs = [(points_needed(award, region), points_needed(other, region)) for region in regions]
    demands = [
        ((mine, award.contacts, len(award.needs)), (theirs, other.contacts, len(other.needs)))
        for mine, theirs in pairs
        if mine is not None and theirs is not None
    ]
    return any(mine > theirs for mine, theirs in demands) and all(mine >= theirs for mine, theirs in demands)
