"""Finds the logs in a message: attached, or else typed into its text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import pyarrow as pa

from site_builder.config.loading import LOG_SUFFIXES
from site_builder.config.site import Site
from site_builder.filing.uploads import Upload
from site_builder.intake.collecting.notes import MailboxState, Ticket
from site_builder.intake.collecting.typed_text import Setting, setting_of
from site_builder.intake.collecting.words import event_words
from site_builder.intake.mail.incoming import Incoming
from site_builder.intake.mail.message_text import own_text, unquoted
from site_builder.logs.reading import read_bytes
from site_builder.problems import Place, Problem, Problems

TYPED = "(text)"
_KEPT = ("arrived", "replace", "subject", "text", "written", "author", "unread", "source")
MOST_FILES = 30
_LONGEST_TEXT = 2_000_000
_OF_DATES = ("record_without_date", "record_date_unreadable", "record_date_ambiguous")


@dataclass
class MailedLogs:
    uploads: list[Upload] = field(default_factory=list)
    unread: list[Problem] = field(default_factory=list)
    """Why the other attachments are no logs."""
    setting: Setting = "alone"


@dataclass(frozen=True)
class ArrivedLogs:
    """One sender's logs and what came with them: from the message at hand, or from one that has waited."""

    uploads: Sequence[Upload]
    arrived: datetime
    replace: bool = False
    subject: str = ""
    """What the sender wrote there. The subject of a reply is our own."""
    text: str = ""
    written: datetime | None = None
    """The date of the message that it forwards."""
    author: str = ""
    """The sender of that message."""
    unread: Sequence[Problem] = ()
    source: str = ""
    """An online logbook that came in place of a log."""
    setting: Setting = "alone"

    def kept(self) -> dict[str, Any]:
        """What a ticket keeps of them, besides the files."""
        return {name: getattr(self, name) for name in _KEPT}

    @property
    def is_typed(self) -> bool:
        return [upload.name for upload in self.uploads] == [TYPED]


def upload_of(name: str, data: bytes) -> Upload:
    return Upload(name, name, data)


def waiting_logs(state: MailboxState, ticket: Ticket) -> ArrivedLogs:
    files = state.journal.files(state.tickets[ticket.code][1])
    named = enumerate(ticket.names, ticket.first_file)
    uploads = [upload_of(name, files.get(f"log-{index}", b"")) for index, name in named]
    return ArrivedLogs(uploads, **{name: getattr(ticket, name) for name in _KEPT})


def logs_in(site: Site, message: Incoming, is_reply: bool) -> MailedLogs:
    """Finds a message's logs. What a reply to one of our letters quotes is never a log."""
    found, names = MailedLogs(), set()
    files = [each for each in message.attachments if not each.decoration]
    for number, file in enumerate(files, 1):
        name = file.name.replace("\\", "/").rpartition("/")[2][-100:]
        name = name if name and name not in names else f"{number} {name}".strip()
        names.add(name)
        if number > MOST_FILES:
            found.unread.append(Problem.at(Place(name), "error", "too_many_mailed_files"))
            break
        problems = Problems()
        # A damaged log is still a log, and its sender must hear what is wrong with it.
        if name.lower().endswith(LOG_SUFFIXES) or contacts_in(site, file.data, name, problems):
            found.uploads.append(upload_of(name, file.data))
        else:
            found.unread += list(problems)[:1]
    if not found.uploads and (text := _typed_log(site, message, is_reply and not message.is_forward)):
        found.uploads.append(upload_of(TYPED, text))
        subject = "" if is_reply and message.is_answer else message.subject
        found.setting = setting_of(text.decode(), subject, event_words(site))
    return found


def _typed_log(site: Site, message: Incoming, only_own: bool) -> bytes | None:
    """A table survives best in HTML, and lines with < in plain text, so the form with more contacts wins."""
    forms = [message.plain, message.html]
    choices = [[own_text(form) for form in forms], message.enclosed_texts[:MOST_FILES]]
    for texts in choices if only_own else [*choices, [unquoted(form) for form in forms]]:
        encoded = [text[:_LONGEST_TEXT].encode(errors="replace") for text in texts if text.strip()]
        counts = [len(contacts_in(site, data, TYPED, Problems())) for data in encoded]
        if any(counts):
            return encoded[counts.index(max(counts))]
    return None


def contacts_in(site: Site, data: bytes, name: str, problems: Problems) -> pa.Table:
    """Reads an activator's contacts, or else a listener's. A date like 04/05 needs an event's period."""
    for period in (None, *(event.period for event in site.events)):
        for listener in (False, True):
            if contacts := read_bytes(data, name, problems, period=period, listener=listener):
                return contacts
        if not any(problem.kind in _OF_DATES for problem in problems):
            break
    return contacts
