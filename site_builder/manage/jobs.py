"""The jobs that write the page's data: one script for all events and languages, a few fonts and a few pictures."""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from site_builder.config.event import Event
from site_builder.config.repository import repository_of
from site_builder.diplomas.downloads import Downloads
from site_builder.manage import settings
from site_builder.manage.designer_files import artworks_of, backdrop, named_fonts, usual_fonts, web_font
from site_builder.manage.findings import Findings
from site_builder.manage.phrases import phrases_of, translated_warnings
from site_builder.manage.postal_list import as_csv, postal_rows
from site_builder.output.folder import Folder
from site_builder.output.workers import Job
from site_builder.pages.filters import day_of, language_name
from site_builder.pages.static_files import files_under, write_files
from site_builder.problems import Problems
from site_builder.results import Results
from site_builder.wording.names import region_name

FOLDER = "assets/manage"
FORM = "change.yml"
MOST_BACKDROPS = 12
"""The newest artworks. For an older one, the organiser chooses its picture again."""
_PICTURES = (".jpg", ".jpeg", ".png", ".gif", ".webp")


def manage_jobs(results: Results, offer: Downloads, problems: Problems) -> Iterator[Job]:
    """After the pages' jobs, which find the last warnings."""
    if problems.count("error"):
        return
    site, findings = results.site, Findings(results, problems)
    usual = usual_fonts(site)
    has_form = (site.root / ".github/ISSUE_TEMPLATE" / FORM).is_file()
    repository = (name := repository_of(site)) and f"https://github.com/{name}"
    with_holders = results.public.column(
        "select distinct event from public_diplomas where status = 'issued' and not draft"
    )
    events = [_event(results, event, offer) | findings.of(event) for event in site.events]
    data = {
        "settings": settings.site_settings(site),
        "languages": [
            {
                "code": language.code,
                "name": language_name(language),
                "regions": {region: region_name(site, region, language) for region in site.settings.regions},
                "phrases": phrases_of(language),
                "warnings": translated_warnings(events, language),
            }
            for language in results.languages
        ],
        "regions": list(site.settings.regions),
        "repository": repository,
        "form": f"{repository}/issues/new?template={FORM}" if repository and has_form else None,
        "mailbox": settings.mailbox_address(site),
        "today": results.now.date().isoformat(),
        "choices": settings.choices(),
        "withHolders": [event.id for event in site.events if event.id in with_holders],
        "usualFonts": usual,
        "warnings": findings.site_warnings(),
        "events": events,
    }
    artworks = ((event.id, name, event.folder / name) for event in site.events for name in artworks_of(event))
    fonts = sorted({*usual.values(), *named_fonts(site.events)})
    yield from (postal_list_job(results, event) for event in site.events if event.id not in offer.archived)
    yield partial(_write, data, list(islice(artworks, MOST_BACKDROPS)), fonts)


def postal_list_job(results: Results, event: Event) -> Job:
    rows = postal_rows(results, event, event.rules.awards)
    return partial(write_files, [(f"{FOLDER}/{event.id}-holders.csv", as_csv(rows))] if rows else [])


def _event(results: Results, event: Event, offer: Downloads) -> dict[str, Any]:
    site = results.site
    activators = results.public.rows("select station from public_activators where event = $event", event=event.id)
    own_regions = {
        language.code: [(key, region_name(site, key, language, event)) for key in event.regions]
        for language in results.languages
    }
    return {
        "id": event.id,
        "phase": event.phase(results.now),
        "days": [day_of(event, moment).isoformat() for moment in (event.rules.start, event.rules.end)],
        "rules": settings.event_rules(site, event),
        "regions": own_regions if event.rules.regions else None,
        "unlisted": sorted({row.station for row in activators} - set(event.stations)),
        "stories": settings.stories(site, event),
        "pictures": [name for name in files_under(event.folder) if name.lower().endswith(_PICTURES)],
        "specimens": {award.id: offer.specimens[event.id, award.id].path for award in event.rules.awards},
    }


def _write(data: dict[str, Any], artworks: list[tuple[str, str, Path]], fonts: list[str], folder: Folder) -> None:
    backdrops: dict[str, dict[str, Any]] = defaultdict(dict)
    for number, (event, name, source) in enumerate(artworks, 1):
        picture, size = backdrop(source)
        folder.write(path := f"{FOLDER}/artwork-{number}.jpg", picture)
        backdrops[event][name] = {"path": f"{path}?{zlib.crc32(picture):x}", **size}
    paths = {name: f"{FOLDER}/{name}.ttf" for name in fonts}
    text = json.dumps(data | {"backdrops": backdrops, "fonts": paths}, ensure_ascii=False, separators=(",", ":"))
    letters = frozenset("".join(set(text)).upper() + "".join(set(text)).lower())
    for name, path in paths.items():
        folder.write(path, web_font(name, letters))
    # A script, since a page that is opened from a folder may not fetch. An organiser's text never looks like a tag.
    folder.write(f"{FOLDER}/data.js", "const organiserData = " + text.replace("<", "\\u003c") + ";\n")
