"""One pass over the sources: each station's stored contacts follow what its source holds now."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.fetched import fetch
from site_builder.logbooks.following import Follower
from site_builder.logbooks.memory import FILE, Memory
from site_builder.logbooks.outcome import Outcome
from site_builder.logbooks.season import events_to_follow
from site_builder.logbooks.sources import Source

AT_ONCE = 4


def pull(site: Site, sources: Sequence[Source], now: datetime) -> list[Outcome]:
    """An outcome for each source. Its `changed` files are to be committed before its news are told."""
    memory, followed = Memory(site.root), events_to_follow(site, now)
    follower = Follower(site, now, memory, sources)
    resting = {source for source in sources if memory.is_resting(source, now)}

    def ask(source: Source) -> bytes | Outcome:
        return Outcome(source, Fault.BUSY) if source in resting else _log_of(site, source, _listing(followed, source))

    outcomes = []
    for first in range(0, len(sources), AT_ONCE):
        some = sources[first : first + AT_ONCE]
        with ThreadPoolExecutor(AT_ONCE) as pool:
            logs = list(pool.map(ask, some))
        for source, log in zip(some, logs, strict=True):
            outcome = follower.follow(source, log, _listing(followed, source)) if isinstance(log, bytes) else log
            outcome.news = memory.is_news(outcome, now)
            outcomes.append(outcome)
    memory.forget_all_but(sources)
    if outcomes and memory.save():
        outcomes[0].changed.add(FILE)
    return outcomes


def probe(site: Site, source: Source, now: datetime) -> Outcome:
    """Tries a source, also long before its event, and writes nothing."""
    coming = [event for event in _listing(site.events, source) if event.period[0] > now]
    events = _listing(events_to_follow(site, now), source) or coming or _listing(site.events, source)[:1]
    log = _log_of(site, source, events)
    if isinstance(log, bytes):
        log = Follower(site, now, Memory(site.root), [source], dry_run=True).follow(source, log, events)
    return replace(log, news=True)


def _listing(events: Sequence[Event], source: Source) -> list[Event]:
    return [event for event in events if event.is_station(source.call)]


def _log_of(site: Site, source: Source, events: Sequence[Event]) -> bytes | Outcome:
    """Or why there is none."""
    if source.kind == "broken":
        return Outcome(source, Fault.BAD_LINE)
    if not events:
        return Outcome(source, None if _listing(site.events, source) else Fault.NOT_LISTED)
    try:
        return fetch(source, events)
    except SourceError as error:
        return Outcome(source, error.fault, wait=error.wait)
