"""Works out whose log a message holds, and for which event. Where that is not clear, it does not guess."""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt, Request, file_logs
from site_builder.filing.hunters_logs import hunter_in
from site_builder.filing.uploads import Sender, Upload
from site_builder.intake.collecting.mailed_logs import TYPED
from site_builder.intake.collecting.notes import Claim, Grant
from site_builder.intake.collecting.words import (
    HUNTER_WORDS,
    LISTENER_WORDS,
    event_in,
    home_calls_in,
    listeners_in,
    says,
    stations_in,
)
from site_builder.logs.reading import read_bytes
from site_builder.logs.senders import SenderRole
from site_builder.logs.stations import Stations, listed_in_path
from site_builder.problems import Place, Problem, Problems, Stop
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
    """Finds the hunter whose logs these plainly are, or are said to be. A listed station's word is not enough."""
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
    """Lists whose logs these may be, the likeliest first. A claim holds only if the log fits it."""
    names = " ".join(upload.name.rpartition(".")[0].replace("_", " ") for upload in uploads)
    stations = [found[0] for text in hints if len(found := stations_in(site, text)) == 1]
    activators = [Claim(call=call) for call in (*stations, None)]
    numbers = [found[0] for text in (*hints, names) if len(found := listeners_in(site, text)) == 1]
    others = [[call for call in home_calls_in(text) if not stations_in(site, call)] for text in hints]
    calls = numbers or [found[0] for found in others if len(found) == 1]
    listeners = [Claim(call=call, role=SenderRole.LISTENER) for call in calls]
    said = any(says(site, text, LISTENER_WORDS) for text in hints)
    if not said and not numbers and (hunter := _hunter(site, hints, uploads)):
        return [Claim(call=hunter, role=SenderRole.HUNTER)]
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


@dataclasses.dataclass(frozen=True)
class FilingAttempt:
    """What filing a log under one claim gives."""

    claim: Claim
    receipt: Receipt
    problems: list[Problem]
    no_listeners_in: Sequence[str] = ()
    """It is a listener's log for these events, which take none."""

    @property
    def events(self) -> list[str]:
        return sorted({filed.event for filed in self.receipt.filed})


def stored_name(sender_id: str) -> str:
    """The name by which corrections know a sender's logs. A file's own name may be a person's."""
    return sender_id[:10]


def try_filing(
    site: Site, claim: Claim, uploads: Sequence[Upload], now: datetime, sender_id: str, replace: bool, dry_run: bool
) -> FilingAttempt:
    site = dataclasses.replace(site, events=[event for event in site.events if event.id not in claim.spared])
    event = next((event for event in site.events if event.id == claim.event), None)
    sender, problems = Sender(claim.call, claim.role, sender_id), Problems()
    unnamed = [dataclasses.replace(upload, stored_as=stored_name(sender_id)) for upload in uploads]
    try:
        receipt = file_logs(site, Request(unnamed, now, event, sender, replace, dry_run=dry_run), problems)
    except Stop as halt:
        problems.extend(halt.problems)
        receipt = Receipt()
    return FilingAttempt(claim, receipt, list(problems))


def _taking_listeners(event: Event) -> Event:
    swl = event.rules.swl.model_copy(update={"accepted": True})
    return dataclasses.replace(event, rules=event.rules.model_copy(update={"swl": swl}))


@dataclasses.dataclass(frozen=True)
class Identification:
    site: Site
    uploads: Sequence[Upload]
    hints: Sequence[str]
    """The subject and the like, the newest first."""
    now: datetime
    replace: bool = False
    grant: Grant | None = None
    from_organiser: bool = False
    answer: str = ""
    """To a question about this log."""
    finished: Sequence[str] = ()
    """People send whole logbooks, so these events get nothing unless one is named, or the log fits no other."""

    def identify(self) -> FilingAttempt:
        """Returns the first attempt that would file something, or else the likeliest failure."""
        grant, failures = self.grant, []
        claims = (
            [Claim(call=grant.call, role=grant.role)] if grant else likely_claims(self.site, self.hints, self.uploads)
        )
        for claim in claims:
            for variant in self._variants(claim):
                attempt = self._try(variant)
                stations = {filed.station for filed in attempt.receipt.filed}
                if len(stations) == 1 and not claim.call:
                    return dataclasses.replace(attempt, claim=variant.model_copy(update={"call": stations.pop()}))
                if stations and (doubts := self._doubts(claim)):
                    return FilingAttempt(variant, Receipt(), doubts)
                if attempt.no_listeners_in or (stations and (claim.call or self.from_organiser)):
                    return attempt
                failures += [] if variant.spared else [FilingAttempt(variant, Receipt(), attempt.problems)]
        if not grant and any(hunter_in(upload, self.site.events) for upload in self.uploads):
            place = Place(self.uploads[0].display_path)
            failures[0].problems.append(Problem.at(place, "warning", "mailed_log_may_be_a_hunters"))
        return failures[0]

    def _variants(self, claim: Claim) -> Iterator[Claim]:
        named = next(filter(None, (event_in(self.site, text) for text in self.hints)), None)
        # A listener applies for one award, while an activator's log counts wherever its dates fit.
        for event in dict.fromkeys((named, None) if claim.role is SenderRole.LISTENER else (None, named)):
            spared = tuple(each for each in self.finished if each != named)
            if not event and 0 < len(spared) < len(self.site.events):
                yield claim.model_copy(update={"spared": spared})
            yield claim.model_copy(update={"event": event})

    def _try(self, claim: Claim) -> FilingAttempt:
        def run(site: Site) -> FilingAttempt:
            sender_id = self.grant.sender_id if self.grant else "unapproved"
            return try_filing(site, claim, self.uploads, self.now, sender_id, self.replace, dry_run=True)

        site = self.site
        attempt = run(site)
        if (
            claim.role is not SenderRole.LISTENER
            or attempt.events
            or all(each.rules.swl.accepted for each in site.events)
        ):
            return attempt
        # A listener's table that merely failed would next be tried as the log of the station that was heard.
        events = run(dataclasses.replace(site, events=list(map(_taking_listeners, site.events)))).events
        return dataclasses.replace(attempt, no_listeners_in=events)

    def _doubts(self, claim: Claim) -> list[Problem]:
        """Finds logs that name another station, since one who operates two may answer the wrong receipt."""
        if (
            claim.role is not SenderRole.ACTIVATOR
            or not claim.call
            or stations_in(self.site, self.answer) == [claim.call]
        ):
            return []
        return [
            Problem.at(Place(upload.display_path), "error", "mailed_log_names_another", call=rival, station=claim.call)
            for upload in self.uploads
            if (rival := rival_of(self.site, claim.call, upload))
        ]
