"""The rules page: everything that event.toml says, in sentences."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta

from site_builder.config.eligibility import countries_of
from site_builder.config.event import Event
from site_builder.config.regions import POLAND
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.radio.bands import BAND_GROUPS
from site_builder.wording.awards import award_conditions
from site_builder.wording.conditions import quoted, repeat_rule
from site_builder.wording.names import continent_name, local_time_text, minute_text, region_name
from site_builder.wording.phrases import as_sentence, say, say_count
from site_builder.wording.points import points_rules

__all__ = ["Section", "award_conditions", "rule_sections"]


@dataclass(frozen=True)
class Section:
    title: str
    sentences: list[str]
    """Plain text, to be escaped wherever it is written."""
    award: str | None = None
    """The id of the award whose conditions these are."""


def rule_sections(site: Site, event: Event, language: Language) -> list[Section]:
    scoring = [
        Section(say(language, "Points"), list(points_rules(site, event, language))),
        *(
            Section(language.text(award.title), award_conditions(site, event, award, language), award.id)
            for award in event.rules.awards
        ),
    ]
    sections = [
        Section(say(language, "When"), list(_period(event, language))),
        Section(say(language, "Stations"), list(_stations(event, scoring, language))),
        Section(say(language, "Which contacts count"), list(_contacts(event, language))),
        *scoring,
        Section(say(language, "Regions"), list(_regions(site, language))),
        Section(say(language, "Ranking"), list(_ranking(event, language))),
        Section(say(language, "Diplomas"), list(_diplomas(event, language))),
        Section(say(language, "Listeners (SWL)"), list(_listeners(site, event, language))),
    ]
    return [section for section in sections if section.sentences]


def _period(event: Event, language: Language) -> Iterator[str]:
    rules = event.rules
    start, end = local_time_text(event, rules.start, language), local_time_text(event, rules.end, language)
    if start == end:
        yield say(language, "The event takes place on %(day)s.", day=start)
    else:
        yield say(language, "The event runs from %(start)s to %(end)s inclusive.", start=start, end=end)
    for pause in rules.breaks:
        start, end = local_time_text(event, pause.start, language), local_time_text(event, pause.end, language)
        if start == end:
            yield say(language, "There is a break on %(day)s, in which no contact counts.", day=start)
        else:
            yield say(
                language,
                "There is a break from %(start)s to %(end)s inclusive, in which no contact counts.",
                start=start,
                end=end,
            )
    if rules.timezone == "UTC":
        yield say(language, "All dates and times are in UTC.")
        return
    yield say(
        language, "The dates, times and days of these rules are those of the time zone %(zone)s.", zone=rules.timezone
    )
    first, after = event.period
    yield say(
        language,
        "Logs are kept in UTC, in which the event runs from %(start)s to %(end)s.",
        start=minute_text(first, language),
        end=minute_text(after - timedelta(minutes=1), language),
    )


def _stations(event: Event, scoring: list[Section], language: Language) -> Iterator[str]:
    groups = {quoted([name], language): calls for name, calls in event.rules.stations.items() if calls}
    calls = list(event.stations.values())
    # The groups' names are words of one language, so they are shown only if a rule needs them.
    if any(name in sentence for name in groups for section in scoring for sentence in section.sentences):
        for name, members in groups.items():
            yield say(language, "Group %(group)s: %(calls)s.", group=name, calls=language.join(members))
    elif len(calls) == 1:
        yield say(language, "The station of the event is %(call)s.", call=calls[0])
    else:
        yield say(language, "The stations of the event are %(calls)s.", calls=language.join(calls))
    yield say(language, "A callsign with a prefix, a district or a suffix such as /P or /M is the same station.")
    yield say(language, "Hunters send no log: their contacts are taken from the activators' logs.")


def _contacts(event: Event, language: Language) -> Iterator[str]:
    contacts = event.rules.contacts
    if contacts.bands:
        yield say(language, "Contacts must be made on %(bands)s.", bands=language.join(contacts.bands, "or"))
    else:
        yield say(language, "Any band may be used.")
    if contacts.modes:
        yield say(language, "Contacts must be made in %(modes)s.", modes=language.join(contacts.modes, "or"))
    else:
        yield say(language, "Any mode may be used.")
    yield from _relays(event, language)
    if contacts.reports:
        yield say(language, "Both signal reports must be in the activator's log.")
    yield as_sentence(repeat_rule(contacts.repeat, language))
    yield from _glossary(event, language)


def _relays(event: Event, language: Language) -> Iterator[str]:
    contacts = event.rules.contacts
    if not contacts.repeaters:
        yield say(language, "Contacts through a repeater, a talkgroup or the internet do not count.")
        return
    yield say(language, "Contacts through repeaters count.")
    if contacts.talkgroups:
        numbers = language.join([str(number) for number in contacts.talkgroups], "or")
        yield say(language, "A contact on a talkgroup counts only on TG %(numbers)s.", numbers=numbers)
    elif contacts.talkgroups is not None:
        yield say(language, "Contacts on a talkgroup do not count.")


def _glossary(event: Event, language: Language) -> Iterator[str]:
    """What the band and mode groups that these rules name stand for."""
    rules = event.rules
    rows = [rules.contacts, *rules.points, *rules.factors, *rules.bonuses, *rules.awards]
    named = {name for row in rows for key in ("bands", "modes") for name in getattr(row, key) or ()}
    if spans := [f"{group} = {_span(bands)}" for group, bands in BAND_GROUPS.items() if group in named]:
        yield say(language, "Band ranges: %(ranges)s.", ranges=", ".join(spans))
    named.update(
        rules.contacts.repeat, *(row.repeat or () for row in rules.points), *(row.per for row in rules.bonuses)
    )
    named.update(option.distinct for award in rules.awards for need in award.needs for option in need.options)
    if named & {"PHONE", "DIGI", "mode_group", "mode_groups"}:
        yield say(language, "PHONE means SSB, AM, FM and digital voice; DIGI means all other modes except CW.")


def _span(bands: Iterable[str]) -> str:
    first, *others = bands
    return f"{first}–{others[-1]}" if others else first


def _regions(site: Site, language: Language) -> Iterator[str]:
    regions = site.settings.regions
    if len(regions) == 1:
        return
    names = [region_name(site, key, language) for key in regions]
    yield say(language, "You belong to the first of these regions that fits: %(regions)s.", regions=", ".join(names))
    numbers = {number for region in regions.values() for number in region.dxcc}
    countries = countries_of(site).names if numbers - {POLAND} else {}
    for name, region in zip(names, regions.values(), strict=True):
        places = [continent_name(code, language) for code in region.continents]
        places += [say(language, "Poland") if n == POLAND else countries.get(n, f"DXCC {n}") for n in region.dxcc]
        # A name that was made from the region's one continent says it already.
        if places and places != [name] and (region.title or region.dxcc or len(places) > 1):
            yield say(
                language,
                "The region %(region)s covers: %(places)s.",
                region=quoted([name], language),
                places=language.join(places),
            )
    yield say(
        language,
        "Your region is that of your home callsign, unless you make all your contacts from one other region.",
    )


def _ranking(event: Event, language: Language) -> Iterator[str]:
    yield say(language, "Hunters are ranked by points, and equal points share a place.")
    if event.rules.ranking.activators_apart:
        yield say(language, "Activators may hunt too, and are ranked apart.")
    else:
        yield say(language, "Activators may hunt too, on the same terms.")
    if event.rules.hide_times:
        yield say(language, "The results show the day of each contact but not its time.")


def _diplomas(event: Event, language: Language) -> Iterator[str]:
    diplomas = event.rules.diplomas
    if diplomas.opens:
        start = local_time_text(event, diplomas.opens, language)
        yield say(language, "Diplomas can be downloaded from this site from %(start)s.", start=start)
    else:
        yield say(language, "A diploma can be downloaded from this site as soon as it is earned.")
    if diplomas.until:
        end = local_time_text(event, diplomas.until, language)
        yield say(language, "They are available until %(end)s inclusive.", end=end)
    yield say(language, "Each diploma has its own number, which never changes.")


def _listeners(site: Site, event: Event, language: Language) -> Iterator[str]:
    swl = event.rules.swl
    yield say(
        language, "Listeners score like hunters and are ranked apart: a station heard counts as a station worked."
    )
    if contact := event.rules.contact or site.settings.contact:
        yield say(language, "To apply, send your log to the organiser: %(contact)s", contact=contact)
    else:
        yield say(language, "To apply, send your log to the organiser.")
    if swl.deadline:
        yield say(language, "It must arrive by %(end)s inclusive.", end=local_time_text(event, swl.deadline, language))
    else:
        yield say(language, "There is no deadline for applications.")
    yield say(
        language, "For each contact heard, give the date, the time in UTC, the band, the mode and both callsigns."
    )
    yield say_count(
        language,
        "It counts if the activator's log has that contact and the times differ by at most %(count)s minute.",
        "It counts if the activator's log has that contact and the times differ by at most %(count)s minutes.",
        swl.tolerance_minutes,
    )
