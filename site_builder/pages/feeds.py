"""Files for programs: the sitemap, Atom feeds, calendars and the JSON list of events."""

import json
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, tostring

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.pages.addresses import event_path
from site_builder.pages.event.overview import Overview
from site_builder.pages.filters import period_text
from site_builder.results import Results

SITEMAP_LIMIT = 50_000
_CALENDAR_LINE = 75
_CONTROLS = re.compile("[\0-\x08\x0b-\x1f\x7f\ufffe\uffff]")


def feed_files(results: Results, overviews: list[Overview]) -> Iterator[tuple[str, str]]:
    site = results.site
    yield "events.json", _event_list(results, overviews)
    for language in results.languages:
        yield f"{language.code}/feed.xml", _atom(site, results.now, language)
        yield f"{language.code}/calendar.ics", _calendar(site, site.events, results.now, language)
        for event in site.events:
            yield (
                f"{language.code}/{event_path(event.id, 'event.ics')}",
                _calendar(site, [event], results.now, language),
            )


def _xml(root: Element) -> str:
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _CONTROLS.sub("", tostring(root, "unicode")) + "\n"


def _url(site: Site, language: str, path: str) -> str:
    return f"{site.settings.base_url}{language}/{quote(path)}"


def _instant(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def _titled(site: Site, title: str, language: Language) -> str:
    mark = language.gettext("Sample data, not real results")
    return f"{title} ({mark})" if site.settings.sample else title


def _description(event: Event, language: Language) -> str:
    summary = language.text(event.rules.summary or "")
    return f"{period_text(event, language)}. {summary} {', '.join(event.stations.values())}".replace("  ", " ")


def sitemap(site: Site, paths: list[str]) -> str:
    """Without callsign pages, which would fill it and which hunters reach by searching."""
    root = Element("urlset", xmlns="http://www.sitemaps.org/schemas/sitemap/0.9")
    for url in [_url(site, code, path) for path in paths for code in site.settings.languages][:SITEMAP_LIMIT]:
        SubElement(SubElement(root, "url"), "loc").text = url
    return _xml(root)


def _news(event: Event, now: datetime, language: Language) -> Iterator[tuple[datetime, str, str]]:
    """The time, name and headline of each thing that has happened."""
    start, end = event.period
    if now < start:
        yield datetime(now.year, now.month, now.day), "announced", language.gettext("Coming soon: %(event)s")
    steps = [(start, "started", language.gettext("On the air: %(event)s"))]
    steps.append((end, "ended", language.gettext("Finished: %(event)s")))
    if opens := event.rules.diplomas.opens:
        steps.append((event.begins(opens), "diplomas", language.gettext("Diplomas are ready: %(event)s")))
    yield from (step for step in steps if step[0] <= now)


def _atom(site: Site, now: datetime, language: Language) -> str:
    news = [(*step, event) for event in site.events for step in _news(event, now, language)]
    news.sort(key=lambda item: item[0], reverse=True)
    title, address = language.text(site.settings.title), _url(site, language.code, "feed.xml")
    feed = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": language.code})
    SubElement(feed, "id").text = address
    SubElement(feed, "title").text = _titled(site, title, language)
    SubElement(feed, "updated").text = _instant(news[0][0] if news else now)
    SubElement(SubElement(feed, "author"), "name").text = title
    SubElement(feed, "link", rel="self", href=address)
    SubElement(feed, "link", href=_url(site, language.code, "index.html"))
    for time, name, headline, event in news:
        page = _url(site, language.code, event_path(event.id))
        entry = SubElement(feed, "entry")
        SubElement(entry, "id").text = f"{page}#{name}"
        SubElement(entry, "title").text = headline % {"event": language.text(event.rules.title)}
        SubElement(entry, "updated").text = _instant(time)
        SubElement(entry, "link", href=page)
        SubElement(entry, "summary").text = _description(event, language)
    return _xml(feed)


def _calendar_text(text: str) -> str:
    return re.sub(r"([\\;,])", r"\\\1", _CONTROLS.sub("", text)).replace("\n", "\\n")


def _folded(line: str) -> str:
    """RFC 5545 allows 75 bytes a line, and a letter must not be cut in two."""
    pieces, size = [], 0
    for char in line:
        if size + len(char.encode()) > _CALENDAR_LINE:
            pieces.append("\r\n ")
            size = 1
        pieces.append(char)
        size += len(char.encode())
    return "".join(pieces) + "\r\n"


def _calendar_period(event: Event) -> list[str]:
    start, end = event.rules.start, event.rules.end
    if isinstance(start, datetime) or isinstance(end, datetime):
        return [f"DTSTART:{event.period[0]:%Y%m%dT%H%M%SZ}", f"DTEND:{event.period[1]:%Y%m%dT%H%M%SZ}"]
    return [f"DTSTART;VALUE=DATE:{start:%Y%m%d}", f"DTEND;VALUE=DATE:{end + timedelta(days=1):%Y%m%d}"]


def _calendar(site: Site, events: list[Event], now: datetime, language: Language) -> str:
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//awardsite//awardsite//EN"]
    lines.append(f"X-WR-CALNAME:{_calendar_text(language.text(site.settings.title))}")
    for event in events:
        lines += [
            "BEGIN:VEVENT",
            f"UID:{event.id}@{_calendar_text(site.settings.base_url.partition('://')[2])}",
            f"DTSTAMP:{min(now, event.period[0]):%Y%m%d}T000000Z",
            *_calendar_period(event),
            f"SUMMARY:{_calendar_text(_titled(site, language.text(event.rules.title), language))}",
            f"DESCRIPTION:{_calendar_text(_description(event, language))}",
            f"URL:{_url(site, language.code, event_path(event.id))}",
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        ]
    return "".join(map(_folded, [*lines, "END:VCALENDAR"]))


def _event_list(results: Results, overviews: list[Overview]) -> str:
    site, languages = results.site, results.languages
    events = [
        {
            "id": (event := overview.event).id,
            "title": {language.code: language.text(event.rules.title) for language in languages},
            "url": {language.code: _url(site, language.code, event_path(event.id)) for language in languages},
            "start": _instant(event.period[0]),
            "end": _instant(event.period[1] - timedelta(seconds=1)),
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
