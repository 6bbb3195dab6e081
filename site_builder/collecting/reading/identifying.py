"""Works out whose log a message holds, and for which event. Where that is not clear, it does not guess."""

import dataclasses
from collections.abc import Iterator, Sequence
from datetime import datetime

from site_builder.collecting.reading.claims import likely_claims, rival_of
from site_builder.collecting.reading.subjects import event_in, stations_in
from site_builder.collecting.records import Claim, Grant
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt, Request, file_logs
from site_builder.filing.hunters_logs import MAY_BE_A_HUNTERS, hunter_in
from site_builder.filing.uploads import Sender, Upload
from site_builder.problems import Problem, Problems, Stop


@dataclasses.dataclass(frozen=True)
class Trial:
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
    """By which corrections know a sender's logs. A file's own name may be a person's."""
    return sender_id[:10]


def attempt(
    site: Site, claim: Claim, uploads: Sequence[Upload], now: datetime, sender_id: str, replace: bool, dry_run: bool
) -> Trial:
    site = dataclasses.replace(site, events=[event for event in site.events if event.id not in claim.spared])
    event = next((event for event in site.events if event.id == claim.event), None)
    sender, problems = Sender(claim.call, claim.role == "listener", sender_id, claim.role == "hunter"), Problems()
    unnamed = [dataclasses.replace(upload, stored_as=stored_name(sender_id)) for upload in uploads]
    try:
        receipt = file_logs(site, Request(unnamed, now, event, sender, replace, dry_run=dry_run), problems)
    except Stop as halt:
        problems.extend(halt.problems)
        receipt = Receipt()
    return Trial(claim, receipt, list(problems))


def _taking_listeners(event: Event) -> Event:
    swl = event.rules.swl.model_copy(update={"accepted": True})
    return dataclasses.replace(event, rules=event.rules.model_copy(update={"swl": swl}))


@dataclasses.dataclass(frozen=True)
class Enquiry:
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

    def identify(self) -> Trial:
        """If nothing would be filed, the likeliest failure."""
        grant, failures = self.grant, []
        claims = (
            [Claim(call=grant.call, role=grant.role)] if grant else likely_claims(self.site, self.hints, self.uploads)
        )
        for claim in claims:
            for variant in self._variants(claim):
                trial = self._try(variant)
                stations = {filed.station for filed in trial.receipt.filed}
                if len(stations) == 1 and not claim.call:
                    return dataclasses.replace(trial, claim=variant.model_copy(update={"call": stations.pop()}))
                if stations and (doubts := self._doubts(claim)):
                    return Trial(variant, Receipt(), doubts)
                if trial.no_listeners_in or (stations and (claim.call or self.from_organiser)):
                    return trial
                failures += [] if variant.spared else [Trial(variant, Receipt(), trial.problems)]
        if not grant and any(hunter_in(upload, self.site.events) for upload in self.uploads):
            fix = "if it is, reply with the word hunter and your callsign"
            failures[0].problems.append(Problem(self.uploads[0].display_path, 1, "warning", MAY_BE_A_HUNTERS, fix))
        return failures[0]

    def _variants(self, claim: Claim) -> Iterator[Claim]:
        named = next(filter(None, (event_in(self.site, text) for text in self.hints)), None)
        # A listener applies for one award, while an activator's log counts wherever its dates fit.
        for event in dict.fromkeys((named, None) if claim.role == "listener" else (None, named)):
            spared = tuple(each for each in self.finished if each != named)
            if not event and 0 < len(spared) < len(self.site.events):
                yield claim.model_copy(update={"spared": spared})
            yield claim.model_copy(update={"event": event})

    def _try(self, claim: Claim) -> Trial:
        def run(site: Site) -> Trial:
            sender_id = self.grant.sender_id if self.grant else "unapproved"
            return attempt(site, claim, self.uploads, self.now, sender_id, self.replace, dry_run=True)

        site = self.site
        trial = run(site)
        if claim.role != "listener" or trial.events or all(each.rules.swl.accepted for each in site.events):
            return trial
        # A listener's table that merely failed would next be tried as the log of the station that was heard.
        events = run(dataclasses.replace(site, events=list(map(_taking_listeners, site.events)))).events
        return dataclasses.replace(trial, no_listeners_in=events)

    def _doubts(self, claim: Claim) -> list[Problem]:
        """One who operates two stations may answer the wrong receipt."""
        if claim.role != "activator" or not claim.call or stations_in(self.site, self.answer) == [claim.call]:
            return []
        fix = f"if it is the log of {claim.call}, reply with that callsign; if not, send it in a new message"
        return [
            Problem(upload.display_path, 1, "error", f"by its name or its header, this is the log of {rival}", fix)
            for upload in self.uploads
            if (rival := rival_of(self.site, claim.call, upload))
        ]
