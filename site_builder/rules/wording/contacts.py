"""Which contacts count, in sentences."""

from collections.abc import Iterator

from site_builder.config.contact_values import WAYS
from site_builder.config.event import Event
from site_builder.config.languages import Language, as_sentence, say, say_count
from site_builder.config.rules import Limit
from site_builder.config.site import Site
from site_builder.radio.bands import BAND_GROUPS, BANDS
from site_builder.radio.modes import is_digital_voice
from site_builder.rules.checks.possible import Possible
from site_builder.rules.wording.conditions import each_occasion, own_repeat_rule, repeat_rule, which_contacts
from site_builder.rules.wording.values import WORDS

_ABOVE_HF = set(BANDS) - {band for group in ("LF", "MF", "HF") for band in BAND_GROUPS[group]}


def contact_rules(site: Site, event: Event, possible: Possible, language: Language) -> Iterator[str]:
    contacts = event.rules.contacts
    yield from _bands_and_modes(event, possible, language)
    if not event.has_points:
        yield from _rows_without_points(site, event, possible, language)
    yield from _relays(event, possible, language)
    if contacts.reports:
        yield say(language, "Both signal reports must be in the activator's log.")
    yield as_sentence(repeat_rule(contacts.repeat, language))
    if contacts.keep == "best":
        yield say(
            language, "If you repeat a contact, the one with the most points counts, even if it is the later one."
        )
    if contacts.gap_minutes:
        yield say_count(
            language,
            "After a contact that counts, wait at least %(count)s minute before you work the same station again.",
            "After a contact that counts, wait at least %(count)s minutes before you work the same station again.",
            contacts.gap_minutes,
        )
    for limit in event.rules.limits:
        yield _limit(site, event, limit, language)
    yield from _glossary(event, possible, language)


def _in_every_row(lists: list[list[str] | None]) -> list[str]:
    """What the rows of points name between them, if each names some."""
    return list(dict.fromkeys(name for names in lists for name in names or ())) if all(lists) else []


def _bands_and_modes(event: Event, possible: Possible, language: Language) -> Iterator[str]:
    contacts, rows = event.rules.contacts, event.rules.points
    is_narrowed = possible.leaves_some_out
    bands = contacts.bands or (_in_every_row([row.bands for row in rows]) if is_narrowed else [])
    modes = contacts.modes or (_in_every_row([row.modes for row in rows]) if is_narrowed else [])
    if not (bands or modes or contacts.except_modes or is_narrowed):
        yield say(language, "All bands and modes may be used.")
        return
    if bands:
        # The count only picks the form, for languages that say "on the band" or "on the bands".
        several = 1 if len(bands) == 1 and bands[0] not in BAND_GROUPS else 2
        yield say_count(
            language,
            "Contacts must be made on %(bands)s.",
            "Contacts must be made on %(bands)s.",
            several,
            bands=language.join(bands, "or"),
        )
    elif not is_narrowed:
        yield say(language, "Any band may be used.")
    if modes:
        yield say(language, "Contacts must be made in %(modes)s.", modes=language.join(modes, "or"))
    if contacts.except_modes:
        refused = say(language, "in %(modes)s", modes=language.join(contacts.except_modes, "or"))
        yield say(language, "Contacts %(which)s do not count.", which=refused)
    elif not modes and not is_narrowed:
        yield say(language, "Any mode may be used.")


def _rows_without_points(site: Site, event: Event, possible: Possible, language: Language) -> Iterator[str]:
    """Rows that give nothing still say which contacts count, and how often."""
    for row in event.rules.points:
        which, repeat = which_contacts(site, event, row, language), own_repeat_rule(event, row, language)
        if repeat or possible.leaves_some_out:
            counts = say(language, "Contacts %(which)s count.", which=which or say(language, "in the event"))
            yield f"{counts} {repeat}".rstrip()
    if possible.leaves_some_out:
        yield say(language, "Other contacts do not count.")


def _relays(event: Event, possible: Possible, language: Language) -> Iterator[str]:
    """That repeaters and satellites count is said only where hunters would wonder, and no other rule says it."""
    contacts, named = event.rules.contacts, {way for row in event.rows for way in row.via or ()}
    high = [some for subsets in possible.by_row for some in subsets if some.bands & _ABOVE_HF]
    voice = [some for some in high if any(mode and (mode == "FM" or is_digital_voice(mode)) for mode in some.modes)]
    repeaters = "repeater" not in named and any(WAYS["repeater"][0] in some.ways for some in voice)
    satellites = "satellite" not in named and any(WAYS["satellite"][0] in some.ways for some in high)
    if repeaters and satellites:
        yield say(language, "Contacts through repeaters and satellites count.")
    elif repeaters:
        yield say(language, "Contacts through repeaters count.")
    elif satellites:
        yield say(language, "Contacts through satellites count.")
    if not contacts.repeaters:
        yield say(language, "Contacts through a repeater, a talkgroup or the internet do not count.")
    elif contacts.talkgroups:
        numbers = language.join([str(number) for number in contacts.talkgroups], "or")
        yield say(language, "A contact on a talkgroup counts only on TG %(numbers)s.", numbers=numbers)
    elif contacts.talkgroups is not None:
        yield say(language, "Contacts on a talkgroup do not count.")
    if not contacts.satellites:
        yield say(language, "Contacts %(which)s do not count.", which=say(language, "through a satellite"))


def _limit(site: Site, event: Event, limit: Limit, language: Language) -> str:
    which = which_contacts(site, event, limit, language)
    if not limit.contacts:
        return say(language, "Contacts %(which)s do not count.", which=which or say(language, "in the event"))
    which = " ".join(filter(None, (which, each_occasion(limit.per, language)))) or say(language, "in the event")
    if limit.contacts == 1:
        return say(language, "Only your first contact %(which)s counts.", which=which)
    return say_count(
        language,
        "Only your first %(count)s contact %(which)s counts.",
        "Only your first %(count)s contacts %(which)s count.",
        limit.contacts,
        which=which,
    )


def _glossary(event: Event, possible: Possible, language: Language) -> Iterator[str]:
    """What the band and mode groups that these rules name stand for."""
    rules = event.rules
    rows = [rules.contacts, *event.rows, *rules.awards]
    named = {name for row in rows for key in ("bands", "modes") for name in getattr(row, key) or ()}
    for group, (first, *others) in BAND_GROUPS.items():
        if group in named and others:
            yield say(
                language,
                "%(group)s means the bands from %(first)s to %(last)s.",
                group=group,
                first=first,
                last=others[-1],
            )
        elif group in named:
            yield say(language, "%(group)s means the %(band)s band.", group=group, band=first)
    named.update(rules.contacts.except_modes, event.values)
    if named & {"PHONE", "mode_group"}:
        yield say(language, "PHONE means SSB, AM, FM and digital voice; DIGI means all other modes except CW.")
    elif "DIGI" in named:
        yield say(language, "DIGI means all digital modes except digital voice.")
    if named & {"mode", "PSK"} and any("PSK" in some.modes for row in possible.by_row for some in row):
        yield say(language, "The variants of a mode are one mode: PSK31 and PSK63 are both PSK.")
    if any(row.operators for row in event.rows):
        named.add("operator")
    yield from (say(language, words.meaning) for name, words in WORDS.items() if words.meaning and name in named)
