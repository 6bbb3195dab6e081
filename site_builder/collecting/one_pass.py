"""One pass: the mailbox, the online logbooks, and the diplomas that are due."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from site_builder.collecting.desk import Desk
from site_builder.collecting.diplomas import post_diplomas
from site_builder.collecting.inbox_pass import InboxPass
from site_builder.collecting.letters.pen import Pens
from site_builder.collecting.online_logs import pull_sources
from site_builder.collecting.outbox import Outbox
from site_builder.collecting.settings import NO_ORGANISER, organisers_of, password_of
from site_builder.collecting.state import State
from site_builder.collecting.workspace import Workspace, open_workspace
from site_builder.config.inbox import Inbox
from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.logbooks.sources import SECRET, read_sources
from site_builder.mail.errors import MailError
from site_builder.mail.mailbox import open_mailbox
from site_builder.mail.sending import Postman
from site_builder.output.staging import exclusive
from site_builder.problems import Problems, Stop, errors_only
from site_builder.terminal_text import counted

NOTHING_TO_COLLECT = f"There is nothing to collect: site.toml has no [inbox], and {SECRET} is not set."


@dataclass
class Report:
    changed: bool = False
    """Whether something was pushed, or without a remote, written."""
    reached: bool = True
    """False: a mail server failed, and an error says how."""
    lines: list[str] = field(default_factory=list)
    """They hold no address, name, code or key."""


def report_failure(site: Site, error: MailError, problems: Problems) -> None:
    problems.error(*site.source.at("inbox", error.protocol), error.cause, error.fix)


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
    sources: bool = True,
) -> Report:
    """Raises Stop if the site's files are wrong or git fails. `disposable`: the checkout may be reset."""
    with errors_only() as found:
        site = load_site(root, found)
    inbox, listed = site.settings.inbox, read_sources(environment.get(SECRET, ""))
    if not inbox and not listed:
        return Report(lines=[NOTHING_TO_COLLECT])
    report = Report()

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
                opened.run()
                mail = opened
        with despite_mail_failure():
            outcomes = pull_sources(workspace, listed, mail.desk if mail else None, now) if sources else []
            report.lines += [outcome.line() for outcome in outcomes]
            problems.extend(warning for outcome in outcomes for warning in outcome.warnings())
        if mail:
            with despite_mail_failure():
                try:
                    post_diplomas(mail.desk)
                except Stop as halt:
                    problems.extend(halt.problems)
                mail.outbox.flush()
                if mail.outbox.failure:
                    raise mail.outbox.failure
            report.lines[:0] = _summary(mail)
        report.changed = workspace.changed
        if workspace.changed:
            report.lines.append("The changes are pushed." if workspace.branch else "The files are written.")
    return report


def one_at_a_time(site: Site) -> AbstractContextManager[None]:
    """On one computer. Collectors on several agree through the mailbox's notes and through git."""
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
    state = State(mailbox, inbox.address, organisers, now)
    postman = stack.enter_context(closing(postman_of(workspace.site, inbox, password)))
    return InboxPass(mailbox, Desk(workspace, state, Pens(workspace.site), now), Outbox(state, postman), problems)


def _summary(mail: InboxPass) -> list[str]:
    lines = [f"Mailbox: {counted(mail.read, 'new message')}, {counted(mail.outbox.sent, 'letter')} sent."]
    counts = {
        "Taken out of the spam folder": mail.rescued,
        "Left in the inbox for a person": len(mail.left),
        "Waiting for the organiser's approval": len(mail.desk.state.awaiting_approval()),
        "Messages for a later pass": mail.unread + len(mail.put_off),
        "Letters that could not go yet": len(list(mail.outbox.unsent())),
    }
    return [*lines, *mail.desk.lines, *(f"{what}: {count}." for what, count in counts.items() if count)]
