"""Which events are old, and which of those are archived."""

from datetime import datetime, timedelta

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.output.budget import MEGABYTE
from site_builder.pages.sizes import Sizes
from site_builder.results import Results

OLD_AFTER = timedelta(days=60)
# Besides its artwork, an award has a base, two pictures and a description; a diploma has a stamp.
_AWARD_BYTES, _STAMP_BYTES, _PACKED_BYTES = 400_000, 1200, 450


def old_events(site: Site, now: datetime) -> list[Event]:
    """Newest first. The last event that has begun is never old, since visitors come for that one."""
    begun = [event for event in site.events if event.phase(now) != "upcoming"]
    return [event for event in begun[1:] if event.period[1] <= now - OLD_AFTER and event.window(now) != "early"]


def events_to_archive(results: Results, pages: Sizes, budget_mb: float) -> frozenset[str]:
    """The oldest, until the site is expected to fit with every event compact."""
    events, now = results.site.events, results.now
    designs = sum(_AWARD_BYTES * len(event.rules.awards) + _artwork_bytes(event) for event in events)
    stamps = {event.id: pages.by_event[event.id].diplomas * (event.window(now) == "open") for event in events}
    archived: frozenset[str] = frozenset()
    for event in reversed(old_events(results.site, now)):
        stamp_bytes = sum(count * (_PACKED_BYTES if of in archived else _STAMP_BYTES) for of, count in stamps.items())
        if pages.total(archived) + designs + stamp_bytes <= budget_mb * MEGABYTE:
            break
        archived |= {event.id}
    return archived


def _artwork_bytes(event: Event) -> int:
    names = {look.artwork for look in (event.rules.diplomas, *event.rules.awards)}
    return sum((event.folder / name).stat().st_size for name in names if name)
