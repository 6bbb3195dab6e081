"""`collect --test`: tries each part of a set-up by itself, and files nothing."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from datetime import datetime

from site_builder.config.inbox import Inbox
from site_builder.config.site import Site
from site_builder.intake.collecting import to_organiser
from site_builder.intake.collecting.inbox_pass import recent_spam
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.notes import MailboxState
from site_builder.intake.collecting.one_pass import mailed_sources, one_at_a_time, postman_of, report_failure
from site_builder.intake.collecting.outbox import Outbox
from site_builder.intake.collecting.secrets import NO_ORGANISER, organisers_of, password_of
from site_builder.intake.collecting.workspace import open_workspace
from site_builder.intake.logbooks.pull import probe
from site_builder.intake.logbooks.sources import SECRET, OnlineLog, read_sources
from site_builder.intake.mail.mailbox import PASSWORD, MailError, open_mailbox
from site_builder.problems import Place, Problems, Stop
from site_builder.problems.messages import Message
from site_builder.support.git import try_git
from site_builder.support.terminal_text import counted

_REQUESTS_SENT_AGAIN = 20


def check_setup(site: Site, now: datetime, environment: Mapping[str, str], problems: Problems) -> Iterator[str]:
    """Yields what works. What does not is an error among the problems."""
    inbox, sources = site.settings.inbox, read_sources(environment.get(SECRET, ""))
    if not inbox and (not sources or environment.get(PASSWORD)):
        problems.add_error(Place("site.toml"), "no_mailbox", secret=SECRET)
    if inbox:
        try:
            yield from _check_mailbox(site, inbox, now, environment, problems, sources)
        except MailError as error:
            report_failure(site, error, problems)
    for source in sources:
        outcome = replace(probe(site, source, now), news=True)
        if not outcome.fault:
            yield outcome.line()
        found = outcome.warnings()
        # A mailed source is its activator's to mend.
        failed = bool(outcome.fault and source.trusted)
        problems.extend([*(replace(each, severity="error") for each in found[:failed]), *found[failed:]])
    try:
        yield _check_pushing(site, problems)
    except Stop as halt:
        problems.extend(halt.problems)


def _check_mailbox(
    site: Site,
    inbox: Inbox,
    now: datetime,
    environment: Mapping[str, str],
    problems: Problems,
    sources: list[OnlineLog],
) -> Iterator[str]:
    if not (organisers := organisers_of(environment)):
        problems.extend([replace(NO_ORGANISER, severity="error")])
    password = password_of(inbox, environment)
    with closing(postman_of(site, inbox, password)) as postman:
        try:
            postman.connect()
            can_send = True
            yield f"Sending mail through {inbox.server('smtp')} works."
        except MailError as error:
            can_send = False
            report_failure(site, error, problems)
        with open_mailbox(inbox, password) as mailbox:
            state = MailboxState(mailbox, inbox.address, organisers, now)
            yield f"Reading mail at {inbox.server('imap')} works."
            yield f"The mailbox keeps its notes, with {counted(len(list(state.valid_grants())), 'approved sender')}."
            if spam := sum(map(len, recent_spam(mailbox, now).values())):
                problems.add_warning(site.source.place("inbox"), "mail_in_spam_folder", count=spam)
            sources += mailed_sources(state)
            if can_send and organisers:
                outbox = Outbox(state, postman)
                writers = LetterWriters(site)
                writers.chosen = state.languages
                letter = to_organiser.welcome(writers.organiser(), state.organiser_code)
                if outbox.send(letter, {}) != "sent":
                    raise MailError("smtp", Message("smtp_refuses_letter"))
                yield "A letter with the organiser's code is sent. If it does not come, look in the spam folder."
                if waiting := state.awaiting_approval()[-_REQUESTS_SENT_AGAIN:]:
                    sent = sum(outbox.send_again(note) for _, note in waiting)
                    yield f"Sent again: {counted(sent, 'request')} with no answer."


def _check_pushing(site: Site, problems: Problems) -> str:
    with one_at_a_time(site), open_workspace(site.root, disposable=False) as workspace:
        if not (branch := workspace.branch):
            return "The site has no remote repository, so logs are only written to its folder."
        update = f"{branch.commit()}:refs/heads/{branch.name}"
        if try_git(site.root, "push", "--dry-run", branch.remote, update) is None:
            raise Stop.at(Place(".git"), "may_not_push", branch=branch.name, advice=branch.advice)
        if {event.id for event in site.events} - {event.id for event in workspace.site.events}:
            problems.add_warning(Place("events"), "event_not_pushed")
        return f"Pushing to the branch {branch.name} works."
