"""Works out whose log a message holds, and for which event. Where that is not clear, it does not guess."""

import dataclasses
import re
from collections.abc import Sequence
from datetime import datetime

from site_builder.collecting.reading.keywords import plain_words
from site_builder.collecting.reading.mailed_logs import TYPED
from site_builder.collecting.records import Claim, Grant
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt, Request, file_logs
from site_builder.filing.hunters_logs import MAY_BE_A_HUNTERS, hunter_in
from site_builder.filing.uploads import Sender, Upload
from site_builder.logs.free_text import calls_in
from site_builder.logs.reading import read_bytes
from site_builder.problems import Problem, Problems, Stop
from site_builder.radio.callsigns import clean, home_call, is_callsign

# SP9-1234, SP9-1234-KA, F-12345, NL-1234, I1-1234, ONL1234, BRS12345; but not ISKRA-2025.
_LISTENER_ID = re.compile(
    r"(?<![A-Z0-9-])(?:(?:[0-9]?[A-Z]{1,3}[0-9]{0,2}(?:-[A-Z]{1,2})?-|(?:ONL|NL|BRS|RS)(?=[0-9]))[0-9]{2,}(?:-[0-9]+)?"
    r"(?:-[A-Z]{2}| (?!SWL|LOG|DE|TO|DO|NA|IN|OF)[A-Z]{2}$)?)(?![A-Z0-9])"
)
_LISTENER_WORDS = {"swl", "nasluch", "nasluchy", "nasluchowiec", "listener"}
_HUNTER_WORDS = {"hunter", "lowca", "lowcy", "jager", "jaeger", "chasseur", "cazador", "cacciatore", "мисливець"}
_SHORTEST_TITLE_WORD = 4
_LINES_LOOKED_AT = 500
_TABLES = (TYPED, ".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods")


@dataclasses.dataclass(frozen=True)
class Trial:
    """What filing a log under one claim gives."""

    claim: Claim
    receipt: Receipt
    problems: list[Problem]


def stored_name(sender_id: str) -> str:
    """By which corrections know a sender's logs. A file's own name may be a person's."""
    return sender_id[:10]


def attempt(
    site: Site, claim: Claim, uploads: Sequence[Upload], now: datetime, sender_id: str, replace: bool, dry_run: bool
) -> Trial:
    event = next((event for event in site.events if event.id == claim.event), None)
    sender, problems = Sender(claim.call, claim.role == "listener", sender_id, claim.role == "hunter"), Problems()
    unnamed = [dataclasses.replace(upload, stored_as=stored_name(sender_id)) for upload in uploads]
    try:
        receipt = file_logs(site, Request(unnamed, now, event, sender, replace, dry_run=dry_run), problems)
    except Stop as halt:
        problems.extend(halt.problems)
        receipt = Receipt()
    return Trial(claim, receipt, list(problems))


def event_in(site: Site, text: str) -> str | None:
    """By its id, or by the words of its id or title, if one event has more of them than any other."""
    words = plain_words(text)
    by_id = [event.id for event in site.events if f" {' '.join(plain_words(event.id))} " in f" {' '.join(words)} "]
    if by_id:
        return max(by_id, key=len)
    shared = {event.id: len(_words_of(event).intersection(words)) for event in site.events}
    best = [event_id for event_id, count in shared.items() if count and count == max(shared.values())]
    return best[0] if len(best) == 1 else None


def _words_of(event: Event) -> set[str]:
    title = event.rules.title
    texts = [event.id, *(title.values() if isinstance(title, dict) else [title])]
    return {word for text in texts for word in plain_words(text) if len(word) >= _SHORTEST_TITLE_WORD}


def _calls_in(text: str) -> list[str]:
    return list(dict.fromkeys(home_call(call) for call in calls_in(text)))


def stations_in(site: Site, text: str) -> list[str]:
    words = {home_call(word) for word in re.findall(r"[A-Z0-9/]+", clean(text)) if is_callsign(word)}
    listed = [word for word in words if any(word in event.stations for event in site.events)]
    return sorted(listed or (call for call in _calls_in(text) if any(event.is_station(call) for event in site.events)))


def listeners_in(site: Site, text: str) -> list[str]:
    """Those who are plainly listeners: by the form of their number, or by a word like SWL."""
    for event in site.events:
        text = re.sub(rf"(?<![^\W_]){re.escape(event.id)}(?![^\W_])", " ", text, flags=re.IGNORECASE)
    numbers = [found.replace(" ", "-") for found in _LISTENER_ID.findall(clean(text))]
    numbers = [each for each in numbers if not re.fullmatch(r"(?:LOG|SWL|FT|TG|COVID)-[0-9-]+", each)]
    if numbers or _LISTENER_WORDS.isdisjoint(plain_words(text)):
        return list(dict.fromkeys(numbers))
    return [call for call in _calls_in(text) if call not in stations_in(site, text)] or _calls_in(text)


def _looks_heard(site: Site, uploads: Sequence[Upload]) -> bool:
    """Whether most lines are a listener's: with two calls, marked as heard, or naming a station of an event."""
    stations = {station for event in site.events for station in event.stations}
    logs = [read_bytes(upload.data, upload.name, Problems()).slice(0, _LINES_LOOKED_AT) for upload in uploads]
    rows = [row for log in logs for row in log.select(["signed", "other", "swl"]).to_pylist()]
    return 2 * sum(bool(row["other"] or row["swl"] or home_call(row["signed"]) in stations) for row in rows) >= len(
        rows
    )


def _hunters(site: Site, hints: Sequence[str], uploads: Sequence[Upload]) -> list[Claim]:
    """If the logs are plainly one hunter's, or the sender says so. A listed station's word "hunter" is not enough."""
    suspects = {hunter_in(upload, site.events) for upload in uploads}
    said = any(_HUNTER_WORDS.intersection(plain_words(text)) for text in hints)
    if len(suspects) == 1 and (suspect := suspects.pop()) and (suspect.is_sure or said):
        return [Claim(call=suspect.call, role="hunter")]
    calls = dict.fromkeys(call for text in hints for call in _calls_in(text))
    unlisted = [call for call in calls if not any(call in event.stations for event in site.events)]
    named = unlisted or (list(calls) if said and _looks_heard(site, uploads) else [])
    return [Claim(call=named[0], role="hunter")] if said and len(named) == 1 else []


def _claims(site: Site, hints: Sequence[str], uploads: Sequence[Upload]) -> list[Claim]:
    """The likeliest first. Each kind of sender has a list here, and a claim holds only if the log fits it."""
    names = " ".join(upload.name.rpartition(".")[0].replace("_", " ") for upload in uploads)
    stations = [found[0] for text in hints if len(found := stations_in(site, text)) == 1]
    activators = [Claim(call=call) for call in (*stations, None)]
    numbers = [found[0] for text in (*hints, names) if len(found := listeners_in(site, text)) == 1]
    others = [[call for call in _calls_in(text) if not stations_in(site, call)] for text in hints]
    calls = numbers or [found[0] for found in others if len(found) == 1]
    listeners = [Claim(call=call, role="listener") for call in calls]
    said = any(_LISTENER_WORDS.intersection(plain_words(text)) for text in hints)
    if not said and not numbers and (hunters := _hunters(site, hints, uploads)):
        return hunters
    if listeners and (said or (numbers and not stations) or _looks_heard(site, uploads)):
        return listeners
    # An activator's subject may name an operator, or a park like SP-0123. A logger's export then settles it, but under
    # a table's heading "Station" may stand one's own, or the one that was heard.
    tables = all(each.name.lower().endswith(_TABLES) and b"<eor>" not in each.data.lower() for each in uploads)
    return list(dict.fromkeys(listeners + activators if tables and (numbers or not stations) else activators))


def identify(
    site: Site,
    uploads: Sequence[Upload],
    hints: Sequence[str],
    now: datetime,
    replace: bool = False,
    grant: Grant | None = None,
    from_organiser: bool = False,
) -> Trial:
    """`hints` are the subject and the like, the newest first. If nothing would be filed, the likeliest failure."""
    named = next(filter(None, (event_in(site, text) for text in hints)), None)
    claims = [Claim(call=grant.call, role=grant.role)] if grant else _claims(site, hints, uploads)
    sender_id = grant.sender_id if grant else "unapproved"
    failures = []
    for claim in claims:
        # A listener applies for one award, while an activator's log counts wherever its dates fit.
        for event in dict.fromkeys((named, None) if claim.role == "listener" else (None, named)):
            for_event = claim.model_copy(update={"event": event})
            trial = attempt(site, for_event, uploads, now, sender_id, replace, dry_run=True)
            stations = {filed.station for filed in trial.receipt.filed}
            if len(stations) == 1 and not claim.call:
                return Trial(for_event.model_copy(update={"call": stations.pop()}), trial.receipt, trial.problems)
            if stations and (claim.call or from_organiser):
                return trial
            failures.append(Trial(for_event, Receipt(), trial.problems))
    if not grant and any(hunter_in(upload, site.events) for upload in uploads):
        fix = "if it is, reply with the word hunter and your callsign"
        failures[0].problems.append(Problem(uploads[0].display_path, 1, "warning", MAY_BE_A_HUNTERS, fix))
    return failures[0]
