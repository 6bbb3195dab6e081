"""Files for programs: the sitemap, Atom feeds, calendars and the JSON list of events."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, tostring

from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.rules.wording.period import period_text
from site_builder.standings.results import Results
from site_builder.website.pages.addresses import event_path
from site_builder.website.pages.event.overview import Overview
from site_builder.website.pages.event.report import Report, ReportWords
from site_builder.website.pages.filters import is_whole_utc_days, utc_span_text

SITEMAP_LIMIT = 50_000
_SEQUENCE_START = datetime(2020, 1, 1)
_CONTROLS = re.compile("[\0-\x08\x0b-\x1f\x7f\ufffe\uffff]")


def feed_files(results: Results, overviews: list[Overview], reports: Mapping[str, Report]) -> Iterator[tuple[str, str]]:
    """`reports` are by event that has ended."""
    site = results.site
    yield "events.json", _event_list(results, [each for each in overviews if each.event.state.is_listed])
    for language in results.languages:
        yield f"{language.code}/feed.xml", _atom(site, overviews, reports, results.now, language)
        yield f"{language.code}/calendar.ics", _calendar(site, site.listed_events, results.now, language)
        for event in site.events:
            yield (
                f"{language.code}/{event_path(event.id, 'event.ics')}",
                _calendar(site, [event], results.now, language),
            )


def _without_controls(text: str) -> str:
    return _CONTROLS.sub("", text)


def _xml(root: Element) -> str:
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _without_controls(tostring(root, "unicode")) + "\n"


def _url(site: Site, language: str, path: str) -> str:
    return f"{site.settings.base_url}{language}/{quote(path)}"


def _instant(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def _titled(site: Site, title: str, language: Language) -> str:
    mark = language.gettext("Sample data, not real results")
    return f"{title} ({mark})" if site.settings.sample else title


def _description(event: Event, language: Language) -> str:
    summary = language.text(event.rules.summary or "")
    when, span = period_text(event, language), utc_span_text(event, language)
    if span:
        when = f"{when} ({span})"
    return f"{when}. {summary} {', '.join(event.stations.values())}".replace("  ", " ")


def sitemap(site: Site, paths: list[str]) -> str:
    """Writes the sitemap without callsign pages, which would fill it and which hunters reach by searching."""
    root = Element("urlset", xmlns="http://www.sitemaps.org/schemas/sitemap/0.9")
    for url in [_url(site, code, path) for path in paths for code in site.settings.languages][:SITEMAP_LIMIT]:
        SubElement(SubElement(root, "url"), "loc").text = url
    return _xml(root)


class _News(NamedTuple):
    time: datetime
    name: str
    headline: str
    summary: str
    page: str = "index.html"


def _news(site: Site, overview: Overview, report: Report | None, now: datetime, language: Language) -> Iterator[_News]:
    """Lists each thing that has happened."""
    event = overview.event
    (start, end), title = event.period, {"event": language.text(event.rules.title)}
    about, final = _description(event, language), event.state.final
    if now < start:
        # A build does not know when the event was announced, and the start is a date that stays.
        yield _News(start, "announced", language.gettext("Coming soon: %(event)s") % title, about)
    elif event.is_permanent:
        yield _News(start, "started", f"{language.gettext('Permanent award')}: {title['event']}", about)
    else:
        yield _News(start, "started", language.gettext("On the air: %(event)s") % title, about)
    if report:
        words, finished = ReportWords(site, report, language, now), language.gettext("Finished: %(event)s") % title
        # Winners are named only once, when no late log can change them.
        summary = words.provisional() if final else words.winners()
        yield _News(end, "ended", finished, f"{summary} {about}".strip(), "report.html")
        if final and event.state.is_final(now):
            headline = language.gettext("Final results: %(event)s") % title
            yield _News(event.ends(final), "final", headline, words.winners() or about, "report.html")
    if (
        (opens := event.rules.diplomas.opens)
        and event.begins(opens) <= now
        and overview.diplomas
        and not event.is_given
    ):
        yield _News(event.begins(opens), "diplomas", language.gettext("Diplomas are ready: %(event)s") % title, about)
    # Counted by day, so that a new notice does not rename those of other days.
    on_day: Counter[date] = Counter()
    for notice in reversed(event.notices(now)):
        time, text = event.begins(notice.date), language.text(notice.text)
        on_day[day := event.day_of(time)] += 1
        yield _News(time, f"notice-{day}-{on_day[day]}", f"{title['event']}: {text}", text)


def _atom(
    site: Site, overviews: list[Overview], reports: Mapping[str, Report], now: datetime, language: Language
) -> str:
    news = [
        (item, each.event)
        for each in overviews
        if each.event.state.is_listed
        for item in _news(site, each, reports.get(each.event.id), now, language)
    ]
    news.sort(key=lambda pair: pair[0].time, reverse=True)
    title, address = language.text(site.settings.title), _url(site, language.code, "feed.xml")
    feed = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": language.code})
    SubElement(feed, "id").text = address
    SubElement(feed, "title").text = _titled(site, title, language)
    times = [item.time for item, _ in news] or [now]
    SubElement(feed, "updated").text = _instant(next((time for time in times if time <= now), times[-1]))
    SubElement(SubElement(feed, "author"), "name").text = title
    SubElement(feed, "link", rel="self", href=address)
    SubElement(feed, "link", href=_url(site, language.code, "index.html"))
    for item, event in news:
        page = _url(site, language.code, event_path(event.id))
        entry = SubElement(feed, "entry")
        SubElement(entry, "id").text = f"{page}#{item.name}"
        SubElement(entry, "title").text = item.headline
        SubElement(entry, "updated").text = _instant(item.time)
        SubElement(entry, "link", href=_url(site, language.code, event_path(event.id, item.page)))
        SubElement(entry, "summary").text = item.summary
    return _xml(feed)


def _calendar_period(event: Event) -> tuple[date, date]:
    """A permanent award takes only its first day, or it would fill every day of a hunter's calendar."""
    start, end = event.rules.start, event.rules.end
    if end is None:
        return (first := event.day_of(event.period[0])), first + timedelta(days=1)
    if isinstance(start, datetime) or isinstance(end, datetime) or not is_whole_utc_days(event):
        return event.period[0].replace(tzinfo=UTC), event.period[1].replace(tzinfo=UTC)
    return start, end + timedelta(days=1)


def _calendar(site: Site, events: list[Event], now: datetime, language: Language) -> str:
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//awardsite//awardsite//EN")
    calendar.add("x-wr-calname", _without_controls(language.text(site.settings.title)))
    calendar.add("x-published-ttl", "P1D")
    if not events:
        # A calendar must hold at least one component.
        hours = {"tzoffsetfrom": timedelta(), "tzoffsetto": timedelta(), "dtstart": datetime(1970, 1, 1)}
        zone, standard = icalendar.Timezone(tzid="UTC"), icalendar.TimezoneStandard()
        for key, given in hours.items():
            standard.add(key, given)
        zone.add_component(standard)
        calendar.add_component(zone)
    for event in events:
        start, end = _calendar_period(event)
        properties = {
            "uid": f"{event.id}@{site.settings.base_url.partition('://')[2]}",
            # A build does not know what the last one wrote, so each counts as a newer revision.
            "dtstamp": now.replace(tzinfo=UTC),
            "sequence": min(max((now - _SEQUENCE_START) // timedelta(seconds=1), 0), 2**31 - 1),
            "dtstart": start,
            "dtend": end,
            "summary": _titled(site, language.text(event.rules.title), language),
            "description": _description(event, language),
            "url": _url(site, language.code, event_path(event.id)),
            "transp": "TRANSPARENT",
        }
        entry = icalendar.Event()
        for name, value in properties.items():
            entry.add(name, _without_controls(value) if isinstance(value, str) else value)
        calendar.add_component(entry)
    text: str = calendar.to_ical(sorted=False).decode()
    return text


def _event_list(results: Results, overviews: list[Overview]) -> str:
    site, languages = results.site, results.languages
    events = [
        {
            "id": (event := overview.event).id,
            "title": {language.code: language.text(event.rules.title) for language in languages},
            "url": {language.code: _url(site, language.code, event_path(event.id)) for language in languages},
            "start": _instant(event.period[0]),
            "end": None if event.is_permanent else _instant(event.period[1] - timedelta(seconds=1)),
            "phase": event.phase(results.now),
            "stations": list(event.stations.values()),
            "contacts": overview.contacts,
            "hunters": overview.hunters,
            "listeners": overview.listeners,
            "diplomas": sum(overview.diplomas.values()),
            "data": f"{site.settings.base_url}data/{event.id}/",
        }
        for overview in overviews
    ]
    listing = {"built": _instant(results.now), "sample": site.settings.sample, "events": events}
    # Escaped, so that the file is safe inside another page's script too.
    return json.dumps(listing, ensure_ascii=False, indent=2).replace("<", "\\u003c") + "\n"
