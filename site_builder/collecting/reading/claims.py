"""Whose log a message may hold, by what it says and by the shape of the log."""

from collections.abc import Sequence
from dataclasses import replace

from site_builder.collecting.reading.mailed_logs import TYPED
from site_builder.collecting.reading.subjects import (
    HUNTER_WORDS,
    LISTENER_WORDS,
    home_calls_in,
    listeners_in,
    says,
    stations_in,
)
from site_builder.collecting.records import Claim
from site_builder.config.site import Site
from site_builder.filing.hunters_logs import hunter_in
from site_builder.filing.uploads import Upload
from site_builder.logs.reading import read_bytes
from site_builder.logs.stations import Stations, listed_in_path
from site_builder.problems import Problems
from site_builder.radio.callsigns import home_call

_LINES_LOOKED_AT = 500
_TABLES = (TYPED, ".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods")


def _looks_heard(site: Site, uploads: Sequence[Upload]) -> bool:
    """Whether most lines are a listener's: with two calls, marked as heard, or naming a station of an event."""
    stations = {station for event in site.events for station in event.stations}
    logs = [read_bytes(upload.data, upload.name, Problems()).slice(0, _LINES_LOOKED_AT) for upload in uploads]
    rows = [row for log in logs for row in log.select(["signed", "other", "swl"]).to_pylist()]
    heard = sum(bool(row["other"] or row["swl"] or home_call(row["signed"]) in stations) for row in rows)
    return 2 * heard >= len(rows)


def _hunter(site: Site, hints: Sequence[str], uploads: Sequence[Upload]) -> str | None:
    """If the logs are plainly one hunter's, or the sender says so. A listed station's word "hunter" is not enough."""
    calls = list(dict.fromkeys(call for text in hints for call in home_calls_in(text)))
    unlisted = [call for call in calls if not any(call in event.stations for event in site.events)]
    said = any(says(site, text, HUNTER_WORDS) for text in hints)
    # A table seldom names its owner, so the subject does.
    labelled = [replace(each, name=f"{unlisted[0]} {each.name}") for each in uploads] if len(unlisted) == 1 else uploads
    suspects = {hunter_in(upload, site.events) for upload in labelled}
    if len(suspects) == 1 and (suspect := suspects.pop()):
        # Where the rules ask hunters for their logs, a whole logbook under the sender's own call is no surprise.
        expected = calls == [suspect.call] and any(event.rules.claims for event in site.events)
        if suspect.is_sure or said or expected:
            return suspect.call
    named = unlisted or (calls if said and _looks_heard(site, uploads) else [])
    return named[0] if said and len(named) == 1 else None


def likely_claims(site: Site, hints: Sequence[str], uploads: Sequence[Upload]) -> list[Claim]:
    """The likeliest first. Each kind of sender has a list here, and a claim holds only if the log fits it."""
    names = " ".join(upload.name.rpartition(".")[0].replace("_", " ") for upload in uploads)
    stations = [found[0] for text in hints if len(found := stations_in(site, text)) == 1]
    activators = [Claim(call=call) for call in (*stations, None)]
    numbers = [found[0] for text in (*hints, names) if len(found := listeners_in(site, text)) == 1]
    others = [[call for call in home_calls_in(text) if not stations_in(site, call)] for text in hints]
    calls = numbers or [found[0] for found in others if len(found) == 1]
    listeners = [Claim(call=call, role="listener") for call in calls]
    said = any(says(site, text, LISTENER_WORDS) for text in hints)
    if not said and not numbers and (hunter := _hunter(site, hints, uploads)):
        return [Claim(call=hunter, role="hunter")]
    if listeners and (said or (numbers and not stations) or _looks_heard(site, uploads)):
        return listeners
    # An activator's subject may name an operator, or a park like SP-0123. A logger's export then settles it, but under
    # a table's heading "Station" may stand one's own, or the one that was heard.
    tables = all(each.name.lower().endswith(_TABLES) and b"<eor>" not in each.data.lower() for each in uploads)
    return list(dict.fromkeys(listeners + activators if tables and (numbers or not stations) else activators))


def rival_of(site: Site, call: str, upload: Upload) -> str | None:
    """Another station that the file's name or header gives to contacts which name none.

    OPERATOR is no rival, since members operate the club's station.
    """
    stations = Stations(entry for event in site.events for entry in (*event.stations, *event.patterns))
    log = read_bytes(upload.data, upload.name, Problems())
    unnamed = log.filter(log["station"].is_null()).group_by(["file", "header"]).aggregate([])
    for row in sorted(unnamed.to_pylist(), key=str):
        named = listed_in_path(row["file"], stations) or [home_call(row["header"] or "")]
        if named[0] and named[0] in stations and call not in named:
            return named[0]
    return None
