"""A holder's endorsements as one line that stays short, for the diploma and the holder's page."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.languages import Language, say, say_count
from site_builder.rules.wording.names import points_text
from site_builder.rules.wording.stations import groups_text

_ORDER = ("step", "band", "mode", "group", "year", "month", "day", "prefix", "station", "reference")
_SAMPLES = {"band": "40m", "mode": "CW", "mode_group": "CW", "prefix": "N0", "station": "N0CALL"}


def endorsement_text(values: str, language: Language) -> str:
    return say(language, "Endorsement: %(values)s", values=values)


def endorsed_for(event: Event, award: Award, endorsed: str, language: Language, room: int = 120) -> str:
    """Words the column `endorsed` of public_diplomas in about `room` letters. Of a long list, the rest is counted."""
    found: dict[str, list[str]] = defaultdict(list)
    for line in endorsed.splitlines():
        value, _, name = line.partition(" ")
        found["mode" if value == "mode_group" else value].append(name)
    in_order = sorted(found, key=lambda value: (*_ORDER, value).index(value))
    lists = [_items(event, award, value, found[value], language) for value in in_order]
    shown = [len(items) for items in lists]

    def text_of(at: int) -> str:
        rest = sum(count for _, count in lists[at][shown[at] :])
        return ", ".join(name for name, _ in lists[at][: shown[at]]) + (f" (+{rest})" if rest else "")

    while len(line := ", ".join(map(text_of, range(len(lists))))) > room and max(shown) > 1:
        longest = max((at for at, count in enumerate(shown) if count > 1), key=lambda at: len(text_of(at)))
        shown[longest] = min(shown[longest] - 1, room)
    return endorsement_text(line, language)


def _items(event: Event, award: Award, value: str, names: list[str], language: Language) -> list[tuple[str, int]]:
    """Each text to show, with the number of endorsements that it stands for."""
    if value == "step":
        return [(step_text(award, max(map(Decimal, names)), language), 1)]
    if value == "group":
        return [(group_title(event, name, language), 1) for name in names]
    if value == "year":
        runs = ([name for _, name in run] for _, run in groupby(enumerate(names), lambda at: int(at[1]) - at[0]))
        return [(f"{run[0]}–{run[-1]}" if run[1:] else run[0], len(run)) for run in runs]
    return [(name, 1) for name in names]


def step_text(award: Award, total: Decimal, language: Language) -> str:
    if award.is_for_operating:
        return say_count(language, "%(count)s contact", "%(count)s contacts", total)
    return points_text(total, language)


def group_title(event: Event, name: str, language: Language) -> str:
    if title := event.rules.groups.get(name):
        return language.text(title)
    return say(language, "group %(group)s", group=groups_text(event, [name], language))


def specimen_endorsed(event: Event, award: Award, total: Decimal) -> str:
    """One endorsement of each kind that the award has, in the form of the column `endorsed`."""
    day = str(event.day_of(event.period[0]))
    samples = _SAMPLES | {"year": day[:4], "month": day[:7], "day": day, "group": next(iter(event.rules.stations), "")}
    if event.rules.references:
        samples["reference"] = event.rules.references.like[0].translate(str.maketrans("?#*", "A00", "!"))
    lines = [f"{value} {samples[value]}" for value in award.endorsements if samples.get(value)]
    lines += [f"step {total}"] if award.step else []
    return "\n".join(dict.fromkeys(line.replace("mode_group", "mode", 1) for line in lines))
