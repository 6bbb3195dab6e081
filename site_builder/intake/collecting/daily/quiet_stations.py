"""Finds the stations whose logs are missing or have stopped, and reminds them after the end."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from site_builder.config.event import Event
from site_builder.config.languages import say
from site_builder.config.site import Site
from site_builder.intake.collecting.letter_writer import LetterWriter, LetterWriters
from site_builder.intake.collecting.notes import Decision, Grant, MailboxState, NoteContents, Reminder
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problems, Stop
from site_builder.rules.awaited_logs import is_quiet, needs_no_log
from site_builder.rules.log_values import needed_of_logs
from site_builder.standings.scoring.scores import score
from site_builder.support.database import sql_beside

sql = sql_beside(__file__)
_BEFORE_FINAL = timedelta(days=2)


@dataclass(frozen=True)
class QuietStation:
    event: Event
    call: str
    last_contact: datetime | None
    """None: it has sent nothing."""


def quiet_stations(site: Site, state: MailboxState, problems: Problems) -> list[QuietStation]:
    """Scores the events that take logs, which fills `problems`. A station whose log waits is not quiet."""
    now = state.now
    events = [
        event
        for event in site.events
        if event.state.is_listed and event.state.takes_logs(now) and not event.state.is_closed(now)
        if event.state.phase(now) != "upcoming"
        if (event.stations and not event.is_permanent) or event.rules.references or needed_of_logs(event)
    ]
    rows = []
    with suppress(Stop):  # for the build to report
        rows = score(replace(site, events=events), now, problems).db.rows(sql("last_contacts")) if events else []
    last_contacts = {(row.event, row.station): row.last_time for row in rows}
    waiting = {claim.call for ticket, _ in state.awaiting_approval() for claim in ticket.claims}
    last_logs = {mark.rpartition(" ")[2]: at for mark, at in sorted(state.last_filed.items(), key=lambda each: each[1])}
    return [
        QuietStation(event, call, last_contacts[event.id, call])
        for event in events
        if not event.is_permanent
        for call in sorted(set(event.stations) - waiting)
        if (event.id, call) in last_contacts and not needs_no_log(event, call)
        if is_quiet(event, last_contacts[event.id, call], last_logs.get(call), now)
    ]


def final_day(event: Event) -> date | None:
    final = event.state.final
    return final.date() if isinstance(final, datetime) else final


def is_last_reminder_due(today: date, first: date, final: date | None) -> bool:
    """Two days before the results are final, but if it can be helped, not on the heels of the first."""
    return bool(final and first < today and max(final - _BEFORE_FINAL, min(first + _BEFORE_FINAL, final)) <= today)


def is_near_final(event: Event, now: datetime) -> bool:
    final = final_day(event)
    return bool(final and event.state.phase(now) == "finished" and event.day_of(now) >= final - _BEFORE_FINAL)


def senders_of(state: MailboxState, call: str) -> list[Grant]:
    grants = (each for each in state.valid_grants() if each.call == call and each.role is SenderRole.ACTIVATOR)
    return list({same_person(grant.address): grant for grant in grants if grant.address}.values())


def remind(quiet: Sequence[QuietStation], state: MailboxState, writers: LetterWriters) -> None:
    """Writes the reminders that are due, to every approved sender of each station."""
    for station in (each for each in quiet if each.event.state.phase(state.now) == "finished"):
        event, key = station.event, f"reminder:{station.event.id}:{station.call}"
        if first := state.journal.notes.get(key):
            key += ":last"
            if not is_last_reminder_due(event.day_of(state.now), event.day_of(first.at), final_day(event)):
                continue
        decision = Decision(NoteContents(reminders=[Reminder(event=event.id, call=station.call, is_last=bool(first))]))
        for grant in senders_of(state, station.call):
            decision.send(_reminder(writers.writer_to(grant.address, grant.language), station, grant, bool(first)))
        if decision.contents.letters:
            state.record(key, decision)


def _reminder(writer: LetterWriter, station: QuietStation, grant: Grant, is_last: bool) -> Letter:
    language, names = writer.language, {"call": station.call, "event": writer.title(station.event.id)}
    subject = say(language, "Please send the log of %(call)s: %(event)s", **names)
    if is_last:
        subject = say(language, "Last reminder about the log of %(call)s: %(event)s", **names)
    return writer.letter(subject, list(_paragraphs(writer, station, names)), grant.code)


def _paragraphs(writer: LetterWriter, station: QuietStation, names: dict[str, str]) -> Iterator[str]:
    language, event = writer.language, station.event
    if station.last_contact:
        yield say(
            language,
            "The event “%(event)s” has ended. The last contact that we have from %(call)s is from %(date)s.",
            date=language.date(station.last_contact.date()),
            **names,
        )
    else:
        yield say(language, "The event “%(event)s” has ended, and we have no log from %(call)s.", **names)
    yield say(language, "Hunters get their points only from your log. Please reply to this message and attach it.")
    if final := final_day(event):
        day = language.date(final)
        if isinstance(event.state.final, datetime):
            day += f", {event.ends(event.state.final) - timedelta(minutes=1):%H:%M} UTC"
        yield say(language, "Your deadline is %(date)s. After that, the results are final.", date=day)
    if station.last_contact:
        yield say(language, "If you made no later contacts, you need not do anything. Thank you!")
    else:
        yield say(language, "If you made no contacts, you need not do anything.")
