"""The rules page: everything that event.toml says, in sentences."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from site_builder.config.event import Event
from site_builder.config.languages import Language, say, say_count
from site_builder.config.site import Site
from site_builder.rules.checks.possible import Possible
from site_builder.rules.wording.awards import award_conditions
from site_builder.rules.wording.closing import closing_rules
from site_builder.rules.wording.contacts import contact_rules
from site_builder.rules.wording.names import local_time_text, minute_text
from site_builder.rules.wording.places import region_rules
from site_builder.rules.wording.points import points_rules
from site_builder.rules.wording.references import class_rules, reference_rules, references_title
from site_builder.rules.wording.stations import (
    entries_outside,
    group_entries,
    groups_overlap,
    groups_text,
    members_text,
    shown_groups,
    with_stations,
)

__all__ = ["Section", "award_conditions", "own_clauses_title", "rule_sections"]


@dataclass(frozen=True)
class Section:
    title: str
    sentences: list[str]
    """Plain text, to be escaped wherever it is written."""
    award: str | None = None
    """The id of the award whose conditions these are."""


def rule_sections(site: Site, event: Event, language: Language) -> list[Section]:
    if event.is_given:
        return _given_sections(event, language)
    possible = Possible(site, event)
    sections = [
        Section(say(language, "When"), list(_period(event, language))),
        Section(say(language, "Stations"), [*_stations(event, language), *_whose_logs(event, language)]),
        Section(references_title(event, language), list(reference_rules(event, language))),
        Section(say(language, "Which contacts count"), list(contact_rules(site, event, possible, language))),
        Section(say(language, "Points"), list(points_rules(site, event, possible, language))),
        *(
            Section(language.text(award.title), award_conditions(site, event, award, language), award.id)
            for award in event.rules.awards
        ),
        Section(say(language, "Classes"), list(class_rules(site, event, language))),
        Section(say(language, "Regions"), list(region_rules(site, event, language))),
        Section(
            say(language, "Ranking") if event.has_points else say(language, "Results"), list(_ranking(event, language))
        ),
        Section(say(language, "Final results"), list(closing_rules(event, language))),
        Section(say(language, "Diplomas"), list(_diplomas(event, language))),
        Section(say(language, "Listeners (SWL)"), list(_listeners(site, event, language))),
    ]
    return [section for section in sections if section.sentences]


def _given_sections(event: Event, language: Language) -> list[Section]:
    """Says only what is known of an event from before the site, whose own rules the site did not apply."""
    days = dict.fromkeys(local_time_text(event, day, language) for day in (event.rules.start, event.rules.end) if day)
    stations = members_text(event, entries_outside(event, []), language) if event.rules.stations else None
    results = say(
        language,
        "The points, places and diploma numbers come from the organiser's own records. "
        "This site has not worked them out, and holds no diploma files for this event.",
    )
    sections = [
        Section(say(language, "When"), [" – ".join(days)]),
        Section(say(language, "Stations"), [stations] if stations else []),
        Section(say(language, "Diplomas"), [language.text(award.title) for award in event.rules.awards]),
        Section(say(language, "Results"), [results]),
    ]
    return [section for section in sections if section.sentences]


def own_clauses_title(language: Language) -> str:
    return say(language, "Further information")


def _period(event: Event, language: Language) -> Iterator[str]:
    rules = event.rules
    start = local_time_text(event, rules.start, language)
    if rules.end is None:
        yield say(language, "This is a permanent award: contacts count from %(start)s on.", start=start)
    elif start == (end := local_time_text(event, rules.end, language)):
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
    yield say(language, "These rules use the time zone %(zone)s for dates, times and days.", zone=rules.timezone)
    first, after = event.period
    if event.is_permanent:
        start = minute_text(first, language)
        yield say(language, "Logs are kept in UTC. In UTC, contacts count from %(start)s on.", start=start)
        return
    yield say(
        language,
        "Logs are kept in UTC. In UTC, the event runs from %(start)s to %(end)s.",
        start=minute_text(first, language),
        end=minute_text(after - timedelta(minutes=1), language),
    )


def _stations(event: Event, language: Language) -> Iterator[str]:
    groups = shown_groups(event)
    for name in groups:
        members = members_text(event, group_entries(event, [name]), language)
        yield say(language, "Group %(group)s: %(calls)s.", group=groups_text(event, [name], language), calls=members)
    if "group" in event.values and groups_overlap(event):
        yield say(language, "When groups are counted, a station that is in several of them counts only for the first.")
    others = entries_outside(event, groups)
    calls = members_text(event, others, language)
    if groups and others:
        yield say(language, "Also taking part: %(calls)s.", calls=calls)
    elif event.patterns and others:
        yield say(language, "Stations to work: %(calls)s.", calls=calls)
    elif len(others) == 1:
        yield say(language, "The station of the event is %(call)s.", call=calls)
    elif others:
        yield say(language, "The stations of the event are %(calls)s.", calls=calls)
    yield say(
        language, "A station is still the same when it signs with a prefix, a district or a suffix such as /P or /M."
    )


def _whose_logs(event: Event, language: Language) -> Iterator[str]:
    claims = event.rules.claims
    if not claims:
        yield say(language, "Hunters send no log: their contacts are taken from the activators' logs.")
        if event.patterns:
            yield say(language, "A contact counts only if the station that you worked sends its log.")
        return
    which = with_stations(event, claims.stations, language)
    if which:
        yield say(language, "For contacts %(which)s, your own log is enough: send it to the organiser.", which=which)
    else:
        yield say(language, "Your own log is enough for a contact to count: send it to the organiser.")
    yield say(language, "If the station sends a log that covers the time of your contact, the contact must be in it.")
    if which:
        yield say(language, "All other contacts are taken from the activators' logs.")


def _ranking(event: Event, language: Language) -> Iterator[str]:
    if event.has_points:
        yield say(language, "Hunters are ranked by points, and equal points share a place.")
    else:
        yield say(language, "This event has no points. Hunters are listed with their number of contacts.")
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
        yield say(language, "Diplomas can be downloaded here from %(start)s.", start=start)
    else:
        yield say(language, "A diploma can be downloaded from this site as soon as it is earned.")
    if diplomas.until:
        end = local_time_text(event, diplomas.until, language)
        yield say(language, "They are available until %(end)s inclusive.", end=end)
    yield say(language, "Each diploma has its own number, which never changes.")


def _listeners(site: Site, event: Event, language: Language) -> Iterator[str]:
    swl, inbox = event.rules.swl, site.settings.inbox
    if not swl.accepted:
        return
    yield say(
        language, "Listeners follow the same rules and are listed apart: a station heard counts as a station worked."
    )
    if contact := (inbox and inbox.address) or event.rules.contact or site.settings.contact:
        yield say(language, "To apply, send your log to the organiser: %(contact)s", contact=contact)
    else:
        yield say(language, "To apply, send your log to the organiser.")
    if deadline := swl.deadline or event.rules.results.final:
        yield say(language, "It must arrive by %(end)s inclusive.", end=local_time_text(event, deadline, language))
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
