"""Hidden callsigns in what the organiser writes, which passes through no view."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from pydantic import BaseModel

from site_builder.config.corrections import Corrections
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.public.censor import GAP, hidden_pattern

_TEXT_KEYS = {"title", "summary", "groups", "station_notes", "note", "issuer", "text"}


def with_public_reasons(site: Site) -> Site:
    """A correction's reason is shown on the pages of everyone whom it touches, and often names someone else."""
    if not site.settings.hidden:
        return site
    return replace(site, events=[_censored(event, hidden_pattern(site, event)) for event in site.events])


def _censored(event: Event, hidden: re.Pattern[str]) -> Event:
    kinds: dict[str, list[object]] = {kind: [] for kind in Corrections.model_fields}
    for kind, _, correction in event.corrections.rows():
        text = correction.reason
        reason = hidden.sub(GAP, text) if isinstance(text, str) else {k: hidden.sub(GAP, v) for k, v in text.items()}
        kinds[kind].append(correction.model_copy(update={"reason": reason}))
    return replace(event, corrections=event.corrections.model_copy(update=kinds))


def warn_of_hidden_in_texts(site: Site, problems: Problems) -> None:
    """Stories, free pages, titles and notes are published as they are written."""
    if not site.settings.hidden:
        return
    cause, fix = "this text names a hidden callsign, and is published as it is", "take the callsign out"
    for event, folder in [(None, site.root / "content"), *((event, event.folder) for event in site.events)]:
        hidden = hidden_pattern(site, event)
        for path in filter(lambda path: path.is_file(), folder.rglob("*.md")):
            lines = path.read_bytes().replace(b"\0", b"").decode(errors="replace").splitlines()
            found = [number for number, line in enumerate(lines, 1) if hidden.search(line)]
            problems.warn_lines(path.relative_to(site.root).as_posix(), found, cause, fix)
        settings, source = (event.rules, event.source) if event else (site.settings, site.source)
        for keys, text in _strings(settings):
            if _TEXT_KEYS.intersection(keys) and hidden.search(text):
                problems.warn(*source.at(*keys), cause, fix)


def _strings(value: object, *keys: str | int) -> Iterator[tuple[tuple[str | int, ...], str]]:
    if isinstance(value, str):
        yield keys, value
    elif isinstance(value, BaseModel | dict | list):
        for key, inner in enumerate(value) if isinstance(value, list) else dict(value).items():
            yield from _strings(inner, *keys, key)


def revealing(site: Site, callsigns: Collection[str]) -> Site:
    """For files that go to these callsigns alone."""
    hidden = [call for call in site.settings.hidden if call not in callsigns]
    return replace(site, settings=site.settings.model_copy(update={"hidden": hidden}))
