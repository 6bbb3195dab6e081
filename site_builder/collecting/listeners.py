"""What is special about a listener's application: its date counts, and each line gets a verdict."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import tomlkit
from tomlkit.items import Table

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.database import sql_beside
from site_builder.logs.listeners import listener_named
from site_builder.problems import Problems, Stop
from site_builder.scoring.scores import score
from site_builder.textfiles import read_text, replace_file

sql = sql_beside(__file__)


def is_late(event: Event, arrived: datetime) -> bool:
    deadline = event.rules.swl.deadline
    return bool(deadline and arrived >= event.ends(deadline))


def _has_log(site: Site, event: Event, listener: str) -> bool:
    folder = site.root / "logs" / event.id / "swl"
    return any(listener_named(path.relative_to(folder).as_posix()) == listener for path in folder.rglob("*.*"))


def applied_in_time(site: Site, event: Event, listener: str) -> bool:
    received = event.rules.swl.received.get(listener)
    return not is_late(event, event.begins(received)) if received else _has_log(site, event, listener)


def record_arrival(site: Site, event: Event, listener: str, arrived: datetime) -> set[str]:
    """Writes it under [swl] received, unless an earlier one stands there. Returns the paths that changed."""
    earlier = event.rules.swl.received.get(listener)
    if earlier and (event.begins(earlier) <= arrived or not is_late(event, event.begins(earlier))):
        return set()
    path = site.root / event.source.path
    document: Any = tomlkit.parse(read_text(path, event.source.path))
    if "swl" not in document:
        document["swl"] = tomlkit.table()
    if "received" not in document["swl"]:
        # A line for each listener, where the way that [swl] is written allows it.
        has_heading = isinstance(document["swl"], Table) and not document["swl"].is_super_table()
        document["swl"]["received"] = tomlkit.table() if has_heading else tomlkit.inline_table()
    to_the_minute = isinstance(event.rules.swl.deadline, datetime)
    moment = arrived.replace(second=0, microsecond=0, tzinfo=UTC) if to_the_minute else event.day_of(arrived)
    received = document["swl"]["received"]
    received[next((key for key in received if key.upper() == listener), listener)] = moment
    text = tomlkit.dumps(document)
    replace_file(path, (text.replace("\n", "\r\n") if b"\r\n" in path.read_bytes() else text).encode())
    return {event.source.path}


def verdicts(site: Site, event_ids: list[str], listener: str, now: datetime, kind: str = "swl") -> list[Any]:
    """Of all the listener's stored lines, or with the kind "hunter", of all that hunter's contacts."""
    with suppress(Stop):  # for the build to report; the log is safely stored
        scores = score(replace(site, events=[site.event(event_id) for event_id in event_ids]), now, Problems())
        return scores.db.rows(sql("verdicts"), listener=listener, kind=kind)
    return []
