"""The jobs that write what the organiser's page loads: its data, and the fonts and pictures of the designer."""

import io
import json
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from string import printable
from typing import Any

import uharfbuzz as hb
from PIL import Image

from site_builder.config.diplomas import FONTS, TextSpot
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site, repository_of
from site_builder.diplomas.designs.design import CALLSIGN_FEATURES
from site_builder.diplomas.designs.look import load_look
from site_builder.diplomas.downloads import Downloads
from site_builder.diplomas.drawing.artwork import read_artwork
from site_builder.diplomas.drawing.fonts import built_in_file
from site_builder.diplomas.drawing.pdf_objects import A4, MM
from site_builder.diplomas.drawing.pictures import read_small, upright_size
from site_builder.output.folder import Folder
from site_builder.output.workers import Job
from site_builder.problems import Problems
from site_builder.rules.wording.names import region_name
from site_builder.standings.results import Results
from site_builder.website.csv_files import as_csv, postal_rows
from site_builder.website.manage import lists, settings
from site_builder.website.manage.findings import Findings
from site_builder.website.pages.assets import files_under, write_files
from site_builder.website.pages.filters import day_of, language_name

PIXELS = 720
"""Smaller than a specimen, and far too coarse to print a diploma from."""
CONTEXT = "manage"
FOLDER = "assets/manage"
FORM = "change.yml"
MOST_BACKDROPS = 12
"""The newest artworks. For an older one, the organiser chooses its picture again."""
_PICTURES = (".jpg", ".jpeg", ".png", ".gif", ".webp")


def artworks_of(event: Event) -> list[str]:
    looks = (event.rules.diplomas, *event.rules.awards)
    return list(dict.fromkeys(look.artwork for look in looks if look.artwork))


def backdrop(path: Path) -> tuple[bytes, dict[str, Any]]:
    """A JPEG, and the size of the original: `pixels` of a picture, or `millimetres` of a PDF."""
    with path.open("rb") as file:
        is_pdf = b"%PDF-" in file.read(1024)
    if is_pdf:
        artwork = read_artwork(path, A4)
        small, size = artwork.small, {"millimetres": [artwork.prefix.width / MM, artwork.prefix.height / MM]}
        small.thumbnail((PIXELS, PIXELS))
    else:
        size = {"pixels": list(upright_size(path))}
        small = read_small(path, PIXELS)
    # A new picture, so that none of the original's notes come along.
    paper, jpeg = Image.new("RGB", small.size, "white"), io.BytesIO()
    paper.paste(small, mask=small if small.mode == "RGBA" else None)
    paper.save(jpeg, "JPEG", quality=72)
    return jpeg.getvalue(), size


def usual_fonts(site: Site) -> dict[str, str]:
    """By use. A club's own font may not be passed on, so a built-in one stands in for it."""
    fonts = load_look(site, Problems()).fonts
    stand_ins = {"callsign": "serif-bold", "heading": "serif-semibold"}
    return {use: fonts[use][0].name if fonts[use][0].name in FONTS else name for use, name in stand_ins.items()}


def named_fonts(events: Iterable[Event]) -> Iterator[str]:
    for look in (look for event in events for look in (event.rules.diplomas, *event.rules.awards)):
        for spot in (*dict(look.fields).values(), *(look.texts or ())):
            if isinstance(spot, TextSpot) and spot.font in FONTS:
                yield str(spot.font)


@lru_cache(maxsize=32)
def web_font(name: str, letters: frozenset[str]) -> bytes:
    wanted: Any = hb.SubsetInput()
    wanted.unicode_set.update(hb.Set(map(ord, {*printable, *letters})))
    wanted.layout_feature_tag_set.update(hb.Set(int.from_bytes(tag.encode()) for tag in CALLSIGN_FEATURES))
    wanted.flags = hb.SubsetFlags.NO_HINTING
    return bytes(hb.subset(hb.Face(built_in_file(name).read_bytes()), wanted).blob.data)


def phrases_of(language: Language) -> dict[str, str]:
    """By their English. A site's theme may reword the English too."""
    return {english: forms[0] for (context, english), (forms, _) in language.phrases.items() if context == CONTEXT}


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
        "settings": settings.site_settings(site) | lists.written_regions(site),
        "languages": [
            {
                "code": language.code,
                "name": language_name(language),
                "regions": {region: region_name(site, region, language) for region in site.settings.regions},
                "phrases": phrases_of(language),
                **lists.place_names(site, language),
                "warnings": {},  # a site's copy of the released script of corrections looks here
            }
            for language in results.languages
        ],
        "regions": list(site.settings.regions),
        "usualRegions": lists.usual_regions(),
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
        "given": event.is_given,
        "phase": event.phase(results.now),
        "days": [day_of(event, moment).isoformat() for moment in (event.rules.start, event.rules.end) if moment],
        "needsOperators": event.needs_operators,
        "rules": settings.event_rules(site, event) | lists.written_regions(site, event),
        "notices": lists.notices(site, event, results.now),
        "regions": own_regions if event.rules.regions or event.regions != site.settings.regions else None,
        "unlisted": sorted({row.station for row in activators} - set(event.stations)),
        "stories": settings.stories(site, event),
        "pictures": [name for name in files_under(event.folder) if name.lower().endswith(_PICTURES)],
        "specimens": {
            award.id: offer.specimens[event.id, award.id].path for award in event.rules.awards if not event.is_given
        },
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
