"""Gathers what the organiser has not been told yet, and once a day writes it as one letter.

News are told once. So is a standing matter, such as a log that waits or a silent station. While it lasts, it is
mentioned at the foot of the letters that go anyway, but it causes no other.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

from site_builder.config.event import Event
from site_builder.config.event_state import AFTER_END
from site_builder.config.site import Site
from site_builder.intake.collecting.daily.letter import Report, Unsent, daily_letter
from site_builder.intake.collecting.daily.quiet_stations import (
    QuietStation,
    is_near_final,
    quiet_stations,
    remind,
    senders_of,
)
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    DailyLetter,
    Decision,
    MailboxState,
    News,
    NoteContents,
    Undelivered,
    without_codes,
)
from site_builder.intake.collecting.outbox import Outbox
from site_builder.logs.store import lacking
from site_builder.problems import Problem, Problems
from site_builder.rules.log_values import reference_rule

MORNING = timedelta(hours=6)
_STUCK_AFTER = timedelta(hours=6)
ID_PREFIX = "daily."
"""Begins the letter's Message-ID."""


def _local(site: Site, moment: datetime) -> datetime:
    """The time in the zone of the event that is nearest. A permanent award gives way to a dated event in its season."""

    def distance(event: Event) -> timedelta:
        return AFTER_END if event.is_permanent else max(event.period[0] - moment, moment - event.period[1])

    nearest = min(site.events, key=distance, default=None)
    return moment.replace(tzinfo=UTC).astimezone(nearest.zone if nearest else UTC)


def do_daily_work(site: Site, state: MailboxState, writers: LetterWriters, outbox: Outbox, backlog: int) -> None:
    """Acts in the first pass after six in the morning. `backlog` counts the messages that wait for a later pass."""
    day = (_local(site, state.now) - MORNING).date()
    if state.has(key := f"daily:{day}"):
        return
    quiet = quiet_stations(site, state, problems := Problems())
    remind(quiet, state, writers)
    outbox.flush()
    decision = Decision(NoteContents(daily=DailyLetter(day=day)))
    today = _local(site, state.now).date()
    if state.organisers and _is_free(site, state, outbox, today):
        report, told = _gather(state, outbox, quiet, _lacking(site, problems), backlog)
        decision.contents.daily = DailyLetter(day=day, told=told, last_note=next(reversed(state.contents)))
        if letter := daily_letter(writers.organiser(), report, today):
            decision.send(replace(letter, id=ID_PREFIX + letter.id))
    state.record(key, decision)


def _lacking(site: Site, problems: Problems) -> dict[str, Problem]:
    """Finds the logs that must be sent again. Each change of the rule for references is a new matter."""
    found = {}
    for problem in (each for each in problems if each.kind in lacking.KINDS):
        event = site.event(problem.path.split("/")[1])
        found[f"{problem.kind}:{event.id}:{problem.values['call']}:{reference_rule(event).digest}"] = problem
    return found


def _is_free(site: Site, state: MailboxState, outbox: Outbox, today: date) -> bool:
    """Whether no earlier daily letter has gone today or is yet to go. Otherwise the news are kept for tomorrow."""
    sent = (state.journal.notes[key].at for key, each in state.contents.items() if each.sent_id.startswith(ID_PREFIX))
    is_pending = any(state.contents[posting.note.key].daily for posting in outbox.unsent())
    return not is_pending and all(_local(site, at).date() != today for at in sent)


def _untold(state: MailboxState) -> list[NoteContents]:
    last_notes = {each.daily.last_note for each in state.contents.values() if each.daily}
    keys = list(state.contents)
    # A letter's own note ends the news too, in case a person has deleted the note that it names.
    ends = [at for at, key in enumerate(keys) if key in last_notes]
    ends += [at for at, key in enumerate(keys) if _names_missing_note(state, state.contents[key].daily)]
    return [state.contents[key] for key in keys[max(ends, default=-1) + 1 :]]


def _names_missing_note(state: MailboxState, daily: DailyLetter | None) -> bool:
    return bool(daily and daily.last_note and daily.last_note not in state.contents)


def _is_worth_telling(state: MailboxState, news: News) -> bool:
    """A log that waits is told by its ticket, and the organiser knows what we have asked them."""
    is_own_question = news.kind == "unclear" and state.is_organiser(news.address)
    return news.stays or not (news.kind == "waiting" or is_own_question)


def _is_news(failed: Undelivered) -> bool:
    """A daily letter that bounces must not cause the next. Of another to the organiser, one bounce is told."""
    return bool(failed.to) or (failed.why == "bounced" and ":daily:" not in failed.letter and "+:" not in failed.letter)


def _gather(
    state: MailboxState, outbox: Outbox, quiet: Iterable[QuietStation], wanted_again: dict[str, Problem], backlog: int
) -> tuple[Report, list[str]]:
    """Returns the report, and the standing matters that it tells for the first time."""
    known = {matter for each in state.contents.values() if each.daily for matter in each.daily.told}
    notes = _untold(state)
    told: list[str] = []

    def is_new(matter: str) -> bool:
        told.extend({matter} - known)
        return matter not in known

    report = Report(
        news=[news for each in notes for news in each.news if _is_worth_telling(state, news)],
        reminders=[reminder for each in notes for reminder in each.reminders],
        undelivered=[failed for each in notes for failed in each.undelivered if _is_news(failed)],
        answers={
            (link.ticket, link.action): token
            for token, link in state.links.items()
            if link.address == TO_ORGANISER and token not in state.used
        },
        lacking=[problem for matter, problem in wanted_again.items() if is_new(matter)],
        backlog=backlog,
        backlog_is_new=bool(backlog) and is_new(f"backlog:{state.now:%G-%V}"),
    )
    for code, (ticket, note) in state.tickets.items():
        has_just_been_asked = ticket.awaits == "approval" and note.writer == state.journal.writer
        if code not in state.closed and not has_just_been_asked:
            (report.waiting if is_new(f"ticket:{code}") else report.still_waiting).append(ticket)
    for posting in outbox.unsent():
        is_stuck = not posting.bounces and state.now - posting.note.at >= _STUCK_AFTER
        if is_stuck and is_new(posting.key) and (found := outbox.letter_of(posting)):
            report.unsent.append(Unsent(found[0].to, without_codes(found[0].subject)))
    for station in quiet:
        phase = station.event.state.phase(state.now)
        matter = f"quiet:{station.event.id}:{station.call}:{phase}:{'stopped' if station.last_contact else 'silent'}"
        if phase == "finished" and not senders_of(state, station.call):
            report.out_of_reach.add(station.call)
            if is_near_final(station.event, state.now):  # in place of its last reminder
                matter += ":last"
        is_reminded = any((each.event, each.call) == (station.event.id, station.call) for each in report.reminders)
        (report.quiet if is_new(matter) or is_reminded else report.still_quiet).append(station)
    return report, told
