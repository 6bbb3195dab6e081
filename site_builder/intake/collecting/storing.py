"""Files one mailed log and pushes it. A listener's application also keeps its date, and each line gets a verdict."""

import tomllib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.config.toml_edits import rewritten
from site_builder.config.toml_file import plain
from site_builder.filing.file_logs import Receipt
from site_builder.filing.removing import Removal, restore, take_back
from site_builder.filing.uploads import Sender, Upload
from site_builder.intake.collecting.notes import Claim
from site_builder.intake.collecting.trying import FilingAttempt, try_filing
from site_builder.intake.collecting.workspace import Workspace
from site_builder.logs.senders import SenderRole, listener_named
from site_builder.problems import Problems, Stop
from site_builder.standings.scoring.scores import score
from site_builder.support.database import sql_beside
from site_builder.support.files import encoded_like, read_text, replace_file

sql = sql_beside(__file__)


def is_late(event: Event, arrived: datetime) -> bool:
    return event.state.is_late_for_listeners(arrived)


def applied_at(event: Event, arrived: datetime, tried: Sequence[datetime]) -> datetime:
    """An application dates from the listener's first try since the event began."""
    return min([arrived, *(each for each in tried if each >= event.period[0])])


def _has_log(site: Site, event: Event, listener: str) -> bool:
    folder = site.root / "logs" / event.id / "swl"
    return any(listener_named(path.relative_to(folder).as_posix()) == listener for path in folder.rglob("*.*"))


def applied_in_time(site: Site, event: Event, listener: str) -> bool:
    received = event.rules.swl.received.get(listener)
    return not is_late(event, event.begins(received)) if received else _has_log(site, event, listener)


def record_arrival(site: Site, event: Event, listener: str, arrived: datetime) -> set[str]:
    """Writes the arrival under [swl] received, unless an earlier one stands there. Returns the paths that changed."""
    earlier = event.rules.swl.received.get(listener)
    if earlier and (event.begins(earlier) <= arrived or not is_late(event, event.begins(earlier))):
        return set()
    path = site.root / event.source.path
    text = read_text(path, event.source.path)
    rules = plain(tomllib.loads(text))
    to_the_minute = isinstance(event.rules.swl.deadline, datetime)
    moment = arrived.replace(second=0, microsecond=0, tzinfo=UTC) if to_the_minute else event.day_of(arrived)
    received = rules.setdefault("swl", {}).setdefault("received", {})
    received[next((key for key in received if key.upper() == listener), listener)] = plain(moment)
    replace_file(path, encoded_like(path.read_bytes(), rewritten(text, rules, event.source.path)))
    return {event.source.path}


@dataclass(frozen=True)
class Verdicts:
    lines: list[Any] = field(default_factory=list)
    awards: list[Any] = field(default_factory=list)


def verdicts(site: Site, event_ids: list[str], listener: str, now: datetime, kind: str = "swl") -> Verdicts:
    """Scores all the listener's stored lines, or with the kind "hunter", all that hunter's contacts."""
    with suppress(Stop):  # for the build to report; the log is safely stored
        db = score(replace(site, events=[site.event(event_id) for event_id in event_ids]), now, Problems()).db
        return Verdicts(*(db.rows(sql(name), listener=listener, kind=kind) for name in ("verdicts", "award_verdicts")))
    return Verdicts()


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
    tried: Sequence[datetime] = ()
    """When this listener sent something that could not be read, such as a scan."""


@dataclass(frozen=True)
class Stored:
    attempt: FilingAttempt
    too_late: bool = False
    """A listener who applied in time has sent more after the deadline, which was not taken."""
    verdicts: Verdicts = field(default_factory=Verdicts)
    dated: datetime | None = None
    diploma_to: str = ""
    """The address in an application that the organiser forwarded. `dated` is its date."""

    @property
    def events(self) -> list[str]:
        return self.attempt.events


def store(workspace: Workspace, submission: Submission, now: datetime, is_done: Callable[[], bool]) -> Stored:
    """Files a log and pushes it. Doing so again changes nothing, so it is safe after a crash.

    What must not happen is that an old message replaces a newer one. Each collector notes a message as done before it
    takes the next, so `is_done` is asked after the newest commit is fetched: if a later log was pushed before that,
    the note is there, and if it is pushed after that, our own push fails.
    """
    for site in workspace.attempts():
        if is_done():
            raise DoneByAnother
        stored, changed = _file(workspace, site, submission, now)
        filed = stored.attempt.receipt.filed
        calls = ", ".join(sorted({each.station for each in filed}))
        if workspace.keep(changed, "\n".join([f"File the mailed log of {calls}", "", *map(str, filed)]), now):
            break
    claim = submission.claim
    if claim.role is not SenderRole.ACTIVATOR and claim.call and stored.events:
        kind = "swl" if claim.role is SenderRole.LISTENER else "hunter"
        return Stored(stored.attempt, verdicts=verdicts(workspace.site, stored.events, claim.call, now, kind))
    return stored


def _file(workspace: Workspace, site: Site, submission: Submission, now: datetime) -> tuple[Stored, set[str]]:
    claim, arrived = submission.claim, submission.arrived

    def run(site: Site, dry_run: bool) -> FilingAttempt:
        return try_filing(site, claim, submission.uploads, now, submission.sender_id, submission.replace, dry_run)

    changed: set[str] = set()
    if claim.role is SenderRole.LISTENER and claim.call and arrived:
        events = [site.event(filed.event) for filed in run(site, dry_run=True).receipt.filed]
        if any(is_late(each, arrived) and applied_in_time(site, each, claim.call) for each in events):
            return Stored(FilingAttempt(claim, Receipt(), []), too_late=True), changed
        # The date goes first: a log without one would count as on time.
        for event in events:
            changed |= record_arrival(site, event, claim.call, applied_at(event, arrived, submission.tried))
        site = workspace.reload()
    attempt = run(site, dry_run=False)
    return Stored(attempt), changed | attempt.receipt.changed


def undo(
    workspace: Workspace,
    whose: Sender,
    uploads: Mapping[str, list[str]],
    restoring: bool,
    now: datetime,
    is_done: Callable[[], bool],
) -> dict[str, Removal]:
    """Takes uploads back, or restores them, and pushes that. They are given by event, and so is the result."""
    change, verb = (restore, "Restore") if restoring else (take_back, "Take back")
    for site in workspace.attempts():
        if is_done():
            raise DoneByAnother
        done = {each.id: change(site, each, whose, uploads[each.id], now) for each in site.events if each.id in uploads}
        paths = {path for removal in done.values() for path in removal.changed}
        if workspace.keep(paths, f"{verb} a mailed log of {whose.call}", now):
            break
    return done
