"""The notes that a program keeps in folders of a mailbox.

Notes are only ever added, each in one step, and the server puts them in one order for all readers. Of several notes
with the same key only the first counts. So two programs agree on what happened without a lock, which a killed one
could leave behind.
"""

import base64
import json
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Any

from site_builder.intake.mail.mailbox import Mailbox, MailError
from site_builder.problems.messages import Message

_FORMAT = "1"
# Some servers deliver name+folder@ straight into that folder. Delivery always leaves one of these headers.
_DELIVERED = ("Received", "Return-Path", "Delivered-To")


@dataclass(frozen=True)
class Note:
    uid: int
    key: str
    at: datetime
    writer: str
    contents: dict[str, Any]
    folder: str = ""


class Journal:
    """Goes on in NAME-2, NAME-3 and so on before a folder has more notes than the server would show."""

    def __init__(self, mailbox: Mailbox, folder: str, address: str) -> None:
        self._mailbox, self._name, self._address = mailbox, folder, address
        self._most = mailbox.most_shown() * 4 // 5
        self.writer = secrets.token_hex(8)
        self.notes: dict[str, Note] = {}
        """By key, oldest first."""
        numbers = [name.rpartition(f"{folder}-")[2] for name in mailbox.folders() if f"{folder}-" in name]
        for number in sorted({1, *(int(each) for each in numbers if each.isdecimal())}):
            self._open(number)

    def _open(self, number: int) -> None:
        self._number, self._last_uid, self._count = number, 0, 0
        self._folder = self._mailbox.folder(self._name if number == 1 else f"{self._name}-{number}")
        self._take(self._mailbox.uids(self._folder))

    def _take(self, uids: Sequence[int]) -> None:
        found = self._mailbox.sections(self._folder, uids, "HEADER", "1")
        for uid, (head, body) in found.items():
            if note := _read(self._folder, uid, head, body):
                self.notes.setdefault(note.key, note)
        self._count += len(found)
        self._last_uid = max(uids, default=self._last_uid)

    def refresh(self) -> None:
        self._take(self._mailbox.uids(self._folder, above=self._last_uid))
        while self._count >= self._most:
            self._open(self._number + 1)

    def add(self, key: str, at: datetime, contents: dict[str, Any], files: Mapping[str, bytes] | None = None) -> Note:
        """Returns the note that counts, which may be another writer's. `files` are fetched only when asked for."""
        message, unique = EmailMessage(policy.SMTP), secrets.token_hex(8)
        message["From"] = message["To"] = self._address
        message["Subject"] = f"Do not delete: awardsite note {unique}"
        message["Date"] = format_datetime(at.replace(tzinfo=UTC))
        message["Message-ID"] = f"<{unique}@awardsite.invalid>"
        message["X-Awardsite-Note"] = _FORMAT
        data = {"key": key, "at": at.isoformat(), "writer": self.writer, "facts": contents}
        message.set_content(json.dumps(data), cte="base64")
        message.make_mixed()
        for name, content in (files or {}).items():
            message.add_attachment(content, "application", "octet-stream", filename=name)
        uid = self._mailbox.append(self._folder, message.as_bytes())
        # On some servers a search does not show at once what was just added.
        if uid and 0 < uid - self._last_uid < self._most:
            self._take(range(self._last_uid + 1, uid + 1))
        if key not in self.notes:
            self._mailbox.look_again()
            self.refresh()
        if key not in self.notes:
            raise MailError("imap", Message("note_not_kept"))
        return self.notes[key]

    def files(self, note: Note) -> dict[str, bytes]:
        """Fetches a note's files. One that the server withholds is an error, lest a waiting log be taken for empty."""
        [data] = self._mailbox.sections(note.folder, [note.uid], "").get(note.uid, [b""])
        message: Any = message_from_bytes(data, policy=policy.default)
        return {name: part.get_payload(decode=True) for part in message.walk() if (name := part.get_filename())}


def _read(folder: str, uid: int, head: bytes, body: bytes) -> Note | None:
    headers = message_from_bytes(head)
    if headers["X-Awardsite-Note"] != _FORMAT or any(name in headers for name in _DELIVERED):
        return None
    try:
        data = json.loads(base64.b64decode(body))
        return Note(uid, data["key"], datetime.fromisoformat(data["at"]), data["writer"], data["facts"], folder)
    except (ValueError, KeyError, TypeError):
        return None
