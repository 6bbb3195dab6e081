"""One pass: the mailbox, the online logbooks, and the listeners' diplomas that are due."""

import hashlib
import json
import secrets
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from site_builder.config.event import Event
from site_builder.config.inbox import Inbox
from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.diplomas.export import Export
from site_builder.intake.collecting import to_senders
from site_builder.intake.collecting.context import PassContext
from site_builder.intake.collecting.daily.report import do_daily_work
from site_builder.intake.collecting.inbox_pass import InboxPass
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.notes import Decision, Grant, MailboxState, News
from site_builder.intake.collecting.outbox import Outbox
from site_builder.intake.collecting.secrets import NO_ORGANISER, ORGANISER, organisers_of, password_of
from site_builder.intake.collecting.workspace import Workspace, open_workspace
from site_builder.intake.logbooks.memory import MOST_PROBLEMS, Outcome
from site_builder.intake.logbooks.pull import ALL, Reach, pull
from site_builder.intake.logbooks.sources import SECRET, OnlineLog, read_sources
from site_builder.intake.mail.mailbox import MailError, open_mailbox
from site_builder.intake.mail.sending import Postman
from site_builder.output.staging import exclusive
from site_builder.problems import Place, Problems, Stop, errors_only
from site_builder.standings.numbering.ledger import LedgerRow, read_ledger
from site_builder.standings.results import load_results
from site_builder.support.terminal_text import counted

NOTHING_TO_COLLECT = f"There is nothing to collect: site.toml has no [inbox], and {SECRET} is not set."


def _due(context: PassContext) -> list[tuple[str, Grant, Event, LedgerRow]]:
    """Lists the diplomas to send from the ledgers alone, so that most passes need not score the site."""
    state, due = context.state, []
    for event in context.site.events:
        grants = [grant for grant in state.valid_grants() if event.id in state.applied.get(grant.code, ())]
        # A hidden listener gets none by mail, so theirs would stay due for ever.
        grants = [grant for grant in grants if grant.call not in context.site.settings.hidden]
        if not grants or event.state.window(context.now) != "open":
            continue
        for row in read_ledger(event, context.now, Problems()).current():
            for grant in (grant for grant in grants if grant.call == row.callsign):
                key = f"diploma:{event.id}:{row.award}:{row.number}:{grant.call}:{grant.sender_id}"
                if key not in state.contents:
                    due.append((key, grant, event, row))
    return due


def post_diplomas(context: PassContext) -> None:
    if not (due := _due(context)):
        return
    awards = [(event, award) for event in context.site.events for award in event.rules.awards]
    with errors_only() as problems:
        results = load_results(context.site, context.now, problems)
        for event, award in awards:
            own = [(key, grant, row) for key, grant, each, row in due if (each.id, row.award) == (event.id, award.id)]
            if not own:
                continue
            # A diploma that is withdrawn is in the ledger, and in no batch.
            export = Export(results, [(event, award)], {grant.call for _, grant, _ in own}, problems)
            for series, names in export.diplomas(drafts=False):
                for key, grant, row in (each for each in own if each[1].call in names):
                    writer = context.writers.writer_to(grant.address or grant.author, grant.language)
                    letter = to_senders.diploma(
                        writer, grant.call, event.id, writer.language.text(award.title), row.number
                    )
                    context.state.record(
                        key, Decision().send(letter, files={names[grant.call]: series.pdf(grant.call)})
                    )


def mailed_sources(state: MailboxState) -> dict[OnlineLog, Grant]:
    lines = [(state.sources.get(grant.code, ""), grant) for grant in state.valid_grants()]
    return {source: grant for line, grant in lines for source in read_sources(line, trusted=False)}


def pull_sources(
    workspace: Workspace, listed: list[OnlineLog], context: PassContext | None, now: datetime, reach: Reach
) -> list[Outcome]:
    """Follows the online logbooks. Without a context there is no mailbox, or none that can be reached."""
    mailed = mailed_sources(context.state) if context else {}
    sources = list({source.id: source for source in [*mailed, *listed]}.values())
    if not sources:
        return []
    for site in workspace.attempts():
        outcomes = pull(site, sources, now, reach)
        # The letters go first, since after the push nothing is news any more.
        for outcome in outcomes:
            if context and outcome.news:
                _tell(context, outcome, mailed.get(outcome.source))
        changed = {path for outcome in outcomes for path in outcome.changed}
        lines = [str(filed) for outcome in outcomes if outcome.changed for filed in outcome.filed]
        if workspace.keep(changed, "\n".join(["Follow the online logbooks", "", *lines]), now):
            break
    if context and (news := [item for outcome in outcomes for item in _changes(outcome)]):
        context.state.record(f"logbooks:{secrets.token_hex(8)}", Decision().tell(*news))
    return outcomes


def _changes(outcome: Outcome) -> Iterator[News]:
    for filed in outcome.filed:
        changed = len(filed.changes.corrected) + sum(filed.changes.moved.values())
        if outcome.changed and (filed.new or changed or filed.removed):
            yield News(
                kind="logbook",
                call=filed.station,
                event=filed.event,
                added=filed.new,
                changed=changed,
                removed=filed.removed,
            )


def _tell(context: PassContext, outcome: Outcome, grant: Grant | None) -> None:
    """Tells the activator who mailed the source, and the organiser in the daily letter."""
    decision = Decision()
    if grant:
        writer = context.writer_for(grant)
        decision.send(to_senders.logbook(writer, grant, outcome.message(writer.language), kept=True))
    if outcome.fault or not grant:
        decision.tell(News(kind="logbook", call=outcome.name, problems=outcome.warnings()[:MOST_PROBLEMS]))
    told = json.dumps([outcome.contacts, *(each.message.as_data() for each in outcome.warnings())])
    key = f"source:{outcome.source.id}:{context.now:%Y-%m-%d}:{hashlib.sha256(told.encode()).hexdigest()[:8]}"
    context.state.record(key, decision)


@dataclass
class PassReport:
    changed: bool = False
    """Whether something was pushed, or without a remote, written."""
    reached: bool = True
    """False: a mail server failed, and an error says how."""
    had_mail: bool = False
    """Whether a message has come that led to a letter, so that an answer may follow."""
    misses_organiser: bool = False
    """Whether the latest letter to the organiser has bounced."""
    lines: list[str] = field(default_factory=list)
    """The public output, which holds no address, name, code or key."""


def report_failure(site: Site, error: MailError, problems: Problems) -> None:
    problems.add_error(site.source.place("inbox", error.protocol), error.message)


def postman_of(site: Site, inbox: Inbox, password: str) -> Postman:
    title = site.settings.title
    name = title if isinstance(title, str) else title.get(site.settings.languages[0]) or next(iter(title.values()))
    return Postman(inbox, password, name)


def collect_once(
    root: Path,
    now: datetime,
    environment: Mapping[str, str],
    problems: Problems,
    disposable: bool = False,
    sources: Reach | None = ALL,
    daily: bool = True,
) -> PassReport:
    """Raises Stop if the site's files are wrong or git fails. `disposable`: the checkout may be reset."""
    with errors_only() as found:
        site = load_site(root, found, now=now)
    inbox, listed = site.settings.inbox, read_sources(environment.get(SECRET, ""))
    if not inbox and not listed:
        return PassReport(lines=[NOTHING_TO_COLLECT])
    report = PassReport()

    @contextmanager
    def despite_mail_failure() -> Iterator[None]:
        try:
            yield
        except MailError as error:
            report.reached = False
            report_failure(site, error, problems)

    with ExitStack() as stack:
        stack.enter_context(one_at_a_time(site))
        workspace = stack.enter_context(open_workspace(site.root, disposable))
        mail = None
        if inbox:
            with despite_mail_failure():
                opened = _open(stack, inbox, workspace, environment, now, problems)
                opened.outbox.flush()
                earlier = set(opened.context.state.contents)
                opened.run()
                notes = opened.context.state.contents
                report.had_mail = any(notes[key].letters for key in notes.keys() - earlier)
                mail = opened
        with despite_mail_failure():
            outcomes = pull_sources(workspace, listed, mail.context if mail else None, now, sources) if sources else []
            report.lines += [outcome.line() for outcome in outcomes]
            problems.extend(warning for outcome in outcomes for warning in outcome.warnings())
        if mail:
            with despite_mail_failure():
                try:
                    post_diplomas(mail.context)
                except Stop as halt:
                    problems.extend(halt.problems)
                mail.outbox.flush()
                if daily:
                    do_daily_work(workspace.site, mail.context.state, mail.context.writers, mail.outbox, mail.waiting)
                    mail.outbox.flush()
                report.misses_organiser = mail.outbox.misses_organiser()
                if report.misses_organiser:
                    problems.add_warning(Place(ORGANISER), "letters_to_organiser_bounce")
                if mail.outbox.failure:
                    raise mail.outbox.failure
            report.lines[:0] = _summary(mail)
        report.changed = workspace.changed
        if workspace.changed:
            report.lines.append("The changes are pushed." if workspace.branch else "The files are written.")
    return report


def one_at_a_time(site: Site) -> AbstractContextManager[None]:
    """Locks out this computer's other collectors. Those on several agree through the mailbox's notes and git."""
    inbox = site.settings.inbox
    mailbox = Path(f"{inbox.login} at {inbox.server('imap')}") if inbox else site.root / "no mailbox"
    return exclusive(site.root / "collect", mailbox, lambda: None)


def _open(
    stack: ExitStack,
    inbox: Inbox,
    workspace: Workspace,
    environment: Mapping[str, str],
    now: datetime,
    problems: Problems,
) -> InboxPass:
    password, organisers = password_of(inbox, environment), organisers_of(environment)
    if not organisers:
        problems.extend([NO_ORGANISER])
    mailbox = stack.enter_context(open_mailbox(inbox, password))
    state = MailboxState(mailbox, inbox.address, organisers, now)
    postman = stack.enter_context(closing(postman_of(workspace.site, inbox, password)))
    return InboxPass(
        mailbox, PassContext(workspace, state, LetterWriters(workspace.site), now), Outbox(state, postman), problems
    )


def _summary(mail: InboxPass) -> list[str]:
    lines = [f"Mailbox: {counted(mail.read, 'new message')}, {counted(mail.outbox.sent, 'letter')} sent."]
    counts = {
        "Taken out of the spam folder": mail.rescued,
        "Left in the inbox for a person": len(mail.left),
        "Waiting for the organiser's approval": len(mail.context.state.awaiting_approval()),
        "Messages for a later pass": mail.waiting,
        "Letters that could not go yet": len(list(mail.outbox.unsent())),
    }
    return [*lines, *mail.context.lines, *(f"{what}: {count}." for what, count in counts.items() if count)]
