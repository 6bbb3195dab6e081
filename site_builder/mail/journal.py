"""Notes that a program keeps in a folder of the mailbox.

Notes are only ever added, each in one step, and the server puts them in one order for all readers. Of several notes
with the same key only the first counts. So two programs agree on what happened without a lock, which a killed one
could leave behind.
"""

import base64
import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Any

from site_builder.mail.errors import MailError
from site_builder.mail.mailbox import Mailbox

_FORMAT = "1"
# Some servers deliver name+folder@ straight into that folder. Delivery always leaves one of these headers.
_DELIVERED = ("Received", "Return-Path", "Delivered-To")


@dataclass(frozen=True)
class Note:
    uid: int
    key: str
    at: datetime
    writer: str
    facts: dict[str, Any]


class Journal:
    def __init__(self, mailbox: Mailbox, folder: str, address: str) -> None:
        self._mailbox, self._address = mailbox, address
        self._folder = mailbox.folder(folder)
        self._last_uid = 0
        self.writer = secrets.token_hex(8)
        self.notes: dict[str, Note] = {}
        """By key, oldest first."""
        self.refresh()

    def refresh(self) -> None:
        uids = self._mailbox.uids(self._folder, above=self._last_uid)
        for uid, (head, body) in self._mailbox.sections(self._folder, uids, "HEADER", "1").items():
            if note := _read(uid, head, body):
                self.notes.setdefault(note.key, note)
        self._last_uid = max(uids, default=self._last_uid)

    def add(self, key: str, at: datetime, facts: dict[str, Any], files: Mapping[str, bytes] | None = None) -> Note:
        """Returns the note that counts, which may be another writer's. `files` are fetched only when asked for."""
        message, unique = EmailMessage(policy.SMTP), secrets.token_hex(8)
        message["From"] = message["To"] = self._address
        message["Subject"] = f"Do not delete: awardsite note {unique}"
        message["Date"] = format_datetime(at.replace(tzinfo=UTC))
        message["Message-ID"] = f"<{unique}@awardsite.invalid>"
        message["X-Awardsite-Note"] = _FORMAT
        data = {"key": key, "at": at.isoformat(), "writer": self.writer, "facts": facts}
        message.set_content(json.dumps(data), cte="base64")
        message.make_mixed()
        for name, content in (files or {}).items():
            message.add_attachment(content, "application", "octet-stream", filename=name)
        self._mailbox.append(self._folder, message.as_bytes())
        self.refresh()
        if key not in self.notes:
            raise MailError("imap", "the mailbox did not keep a note as it was written", "use another provider")
        return self.notes[key]

    def files(self, note: Note) -> dict[str, bytes]:
        message: Any = message_from_bytes(self._mailbox.whole(self._folder, note.uid) or b"", policy=policy.default)
        return {name: part.get_payload(decode=True) for part in message.walk() if (name := part.get_filename())}


def _read(uid: int, head: bytes, body: bytes) -> Note | None:
    headers = message_from_bytes(head)
    if headers["X-Awardsite-Note"] != _FORMAT or any(name in headers for name in _DELIVERED):
        return None
    try:
        data = json.loads(base64.b64decode(body))
        return Note(uid, data["key"], datetime.fromisoformat(data["at"]), data["writer"], data["facts"])
    except (ValueError, KeyError, TypeError):
        return None
