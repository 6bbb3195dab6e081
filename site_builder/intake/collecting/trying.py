"""Tries what filing some logs under one claim gives."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt, Request, file_logs
from site_builder.filing.uploads import Sender, Upload
from site_builder.intake.collecting.context import ORGANISER_ID
from site_builder.intake.collecting.notes import Claim
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problem, Problems, Stop

Finished = Mapping[SenderRole, Sequence[str]]
"""The events whose results only the organiser may still change. Listeners may have a later deadline."""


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
    own = [uploads[index] for index in claim.files] or uploads
    unnamed = [dataclasses.replace(upload, stored_as=stored_name(sender_id)) for upload in own]
    try:
        # Whether a closed event may be changed has been decided before, or this is only a trial.
        request = Request(unnamed, now, event, sender, replace, by_organiser=True, dry_run=dry_run)
        receipt = file_logs(site, request, problems)
    except Stop as halt:
        problems.extend(halt.problems)
        receipt = Receipt()
    return FilingAttempt(claim, receipt, [each for each in problems if not _is_beside(each, claim)])


def _is_beside(problem: Problem, claim: Claim) -> bool:
    return problem.kind == "unstored_other_station" and problem.values.get("call") in claim.beside


def _taking_listeners(event: Event) -> Event:
    swl = event.rules.swl.model_copy(update={"accepted": True})
    return dataclasses.replace(event, rules=event.rules.model_copy(update={"swl": swl}))


@dataclasses.dataclass(frozen=True)
class Trial:
    """Finds the events that a claim's logs go to, and writes nothing."""

    site: Site
    uploads: Sequence[Upload]
    now: datetime
    replace: bool
    named_event: str | None
    finished: Finished
    """People send whole logbooks, so these events get nothing unless one is named, or the log fits no other."""

    def best(self, claim: Claim, sender_id: str = "unapproved") -> FilingAttempt:
        """Returns the first attempt that would file something, or else the likeliest failure."""
        failures = []
        for variant in self._variants(claim):
            attempt = self._try(variant, sender_id)
            if attempt.events or attempt.no_listeners_in:
                return attempt
            if not variant.spared:
                failures.append(attempt)
        # The organiser is asked about anyone else's log for a closed event, but must name it for their own.
        closed = {each.values["event"] for each in failures[0].problems if each.kind == "upload_for_closed_event"}
        if len(closed) == 1 and sender_id != ORGANISER_ID:
            return self._try(claim.model_copy(update={"event": closed.pop(), "spared": ()}), sender_id)
        return failures[0]

    def _variants(self, claim: Claim) -> Iterator[Claim]:
        named = claim.event or self.named_event
        spared = tuple(each for each in self.finished[claim.role] if each != named)
        # A listener applies for one award, while an activator's log counts wherever its dates fit.
        for event in dict.fromkeys((named, None) if claim.role is SenderRole.LISTENER else (None, named)):
            if not event and 0 < len(spared) < len(self.site.events):
                yield claim.model_copy(update={"event": None, "spared": spared})
            yield claim.model_copy(update={"event": event, "spared": ()})

    def _try(self, claim: Claim, sender_id: str) -> FilingAttempt:
        def run(site: Site) -> FilingAttempt:
            return try_filing(site, claim, self.uploads, self.now, sender_id, self.replace, dry_run=True)

        site = self.site
        attempt = run(site)
        all_take_listeners = all(each.rules.swl.accepted for each in site.events)
        if claim.role is not SenderRole.LISTENER or attempt.events or all_take_listeners:
            return attempt
        events = run(dataclasses.replace(site, events=list(map(_taking_listeners, site.events)))).events
        return dataclasses.replace(attempt, no_listeners_in=events)
