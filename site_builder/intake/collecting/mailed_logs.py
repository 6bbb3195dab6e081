"""Finds the logs in a message: attached, or else typed into its text."""

from dataclasses import dataclass, field

from site_builder.config.loading import LOG_SUFFIXES
from site_builder.config.site import Site
from site_builder.filing.uploads import Upload
from site_builder.intake.mail.incoming import Incoming
from site_builder.intake.mail.message_text import own_text, unquoted
from site_builder.logs.reading import read_bytes
from site_builder.problems import Place, Problem, Problems

TYPED = "(text)"
MOST_FILES = 30
_LONGEST_TEXT = 2_000_000
_OF_DATES = ("record_without_date", "record_date_unreadable", "record_date_ambiguous")


@dataclass
class MailedLogs:
    uploads: list[Upload] = field(default_factory=list)
    unread: list[Problem] = field(default_factory=list)
    """Why the other attachments are no logs."""

    @property
    def typed(self) -> bool:
        return [upload.name for upload in self.uploads] == [TYPED]


def upload_of(name: str, data: bytes) -> Upload:
    return Upload(name, name, data)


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
        if name.lower().endswith(LOG_SUFFIXES) or _contacts_in(site, file.data, name, problems):
            found.uploads.append(upload_of(name, file.data))
        else:
            found.unread += list(problems)[:1]
    if not found.uploads and (text := _typed_log(site, message, is_reply and not message.is_forward)):
        found.uploads.append(upload_of(TYPED, text))
    return found


def _typed_log(site: Site, message: Incoming, only_own: bool) -> bytes | None:
    """A table survives best in HTML, and lines with < in plain text, so the form with more contacts wins."""
    forms = [message.plain, message.html]
    choices = [[own_text(form) for form in forms], message.enclosed_texts[:MOST_FILES]]
    for texts in choices if only_own else [*choices, [unquoted(form) for form in forms]]:
        encoded = [text[:_LONGEST_TEXT].encode(errors="replace") for text in texts if text.strip()]
        counts = [_contacts_in(site, data, TYPED, Problems()) for data in encoded]
        if any(counts):
            return encoded[counts.index(max(counts))]
    return None


def _contacts_in(site: Site, data: bytes, name: str, problems: Problems) -> int:
    """Counts an activator's contacts, or else a listener's. A date like 04/05 needs an event's period."""
    for period in (None, *(event.period for event in site.events)):
        for listener in (False, True):
            if count := len(read_bytes(data, name, problems, period=period, listener=listener)):
                return count
        if not any(problem.kind in _OF_DATES for problem in problems):
            break
    return 0
