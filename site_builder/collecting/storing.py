"""Files one mailed log and pushes it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from site_builder.collecting import listeners
from site_builder.collecting.reading.identifying import Trial, attempt
from site_builder.collecting.records import Claim
from site_builder.collecting.workspace import Workspace
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt
from site_builder.filing.uploads import Upload


class DoneByAnother(Exception):
    """Another collector has dealt with the message meanwhile."""


@dataclass(frozen=True)
class Submission:
    claim: Claim
    uploads: Sequence[Upload]
    sender_id: str
    replace: bool
    arrived: datetime | None
    """None: the organiser passed it on, and its own date is not known."""


@dataclass(frozen=True)
class Stored:
    trial: Trial
    too_late: bool = False
    """A listener who applied in time has sent more after the deadline, which was not taken."""
    verdicts: list[Any] = field(default_factory=list)
    dated: datetime | None = None
    diploma_to: str = ""
    """These two were read from an application that the organiser forwarded."""

    @property
    def events(self) -> list[str]:
        return self.trial.events


def store(workspace: Workspace, submission: Submission, now: datetime, is_done: Callable[[], bool]) -> Stored:
    """Filing the same log again changes nothing, so it is safe after a crash.

    What must not happen is that an old message replaces a newer one. Each collector notes a message as done before it
    takes the next, so `is_done` is asked after the newest commit is fetched: if a later log was pushed before that,
    the note is there, and if it is pushed after that, our own push fails.
    """
    for site in workspace.attempts():
        if is_done():
            raise DoneByAnother
        stored, changed = _file(workspace, site, submission, now)
        filed = stored.trial.receipt.filed
        calls = ", ".join(sorted({each.station for each in filed}))
        if workspace.keep(changed, "\n".join([f"File the mailed log of {calls}", "", *map(str, filed)]), now):
            break
    claim = submission.claim
    if claim.role != "activator" and claim.call and stored.events:
        kind = "swl" if claim.role == "listener" else "hunter"
        return Stored(stored.trial, verdicts=listeners.verdicts(workspace.site, stored.events, claim.call, now, kind))
    return stored


def _file(workspace: Workspace, site: Site, submission: Submission, now: datetime) -> tuple[Stored, set[str]]:
    claim, arrived = submission.claim, submission.arrived

    def run(site: Site, dry_run: bool) -> Trial:
        return attempt(site, claim, submission.uploads, now, submission.sender_id, submission.replace, dry_run)

    changed: set[str] = set()
    if claim.role == "listener" and claim.call and arrived:
        events = [site.event(filed.event) for filed in run(site, dry_run=True).receipt.filed]
        if any(
            listeners.is_late(each, arrived) and listeners.applied_in_time(site, each, claim.call) for each in events
        ):
            return Stored(Trial(claim, Receipt(), []), too_late=True), changed
        # The date goes first: a log without one would count as on time.
        for event in events:
            changed |= listeners.record_arrival(site, event, claim.call, arrived)
        site = workspace.reload()
    trial = run(site, dry_run=False)
    return Stored(trial), changed | trial.receipt.changed
