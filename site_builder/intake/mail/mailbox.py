"""A mailbox over IMAP, and the notes that a program keeps in a folder of it.

Nothing here marks a message as read, or depends on whether a person has read it.

Notes are only ever added, each in one step, and the server puts them in one order for all readers. Of several notes
with the same key only the first counts. So two programs agree on what happened without a lock, which a killed one
could leave behind.
"""

import base64
import json
import secrets
import socket
import ssl
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Any, NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError
from imapclient.imapclient import JUNK

from site_builder.config.inbox import Inbox, Protocol
from site_builder.problems.messages import Message
from site_builder.support.moments import naive_utc

PASSWORD = "AWARDSITE_MAIL_PASSWORD"
TIMEOUT_SECONDS = 60
INBOX = "INBOX"
_UIDS_IN_A_COMMAND = 500
_FORMAT = "1"
# Some servers deliver name+folder@ straight into that folder. Delivery always leaves one of these headers.
_DELIVERED = ("Received", "Return-Path", "Delivered-To")


class MailError(Exception):
    """A mail server's failure. It never quotes the server, whose answers can hold addresses."""

    def __init__(self, protocol: Protocol, message: Message) -> None:
        super().__init__(message.kind)
        self.protocol, self.message = protocol, message


def _server(inbox: Inbox, protocol: Protocol) -> Message:
    return Message("mail_server", protocol=protocol.upper(), address=inbox.server(protocol))


def unreachable(inbox: Inbox, protocol: Protocol, error: Exception) -> MailError:
    values = {"server": _server(inbox, protocol), "key": protocol}
    if isinstance(error, ssl.SSLCertVerificationError):
        return MailError(protocol, Message("mail_certificate_untrusted", **values, complaint=error.verify_message))
    if isinstance(error, ssl.SSLError):
        kind = "imap_without_tls" if protocol == "imap" else "smtp_without_tls"
    else:
        kind = "mail_server_not_found" if isinstance(error, socket.gaierror) else "mail_server_silent"
    return MailError(protocol, Message(kind, **values))


def refused_sign_in(inbox: Inbox, protocol: Protocol) -> MailError:
    advice = inbox.provider.sign_in if inbox.provider else Message("set_mail_user")
    server = _server(inbox, protocol)
    return MailError(protocol, Message("mail_sign_in_refused", server=server, secret=PASSWORD, advice=advice))


class Listed(NamedTuple):
    uid: int
    arrived: datetime
    """By the server's clock, in UTC. The sender cannot choose it."""
    size: int
    head: bytes


@contextmanager
def open_mailbox(inbox: Inbox, password: str) -> Iterator["Mailbox"]:
    server = inbox.server("imap")
    context = None if server.security == "none" else ssl.create_default_context()
    client = None
    try:
        try:
            client = IMAPClient(
                server.host, server.port, ssl=server.security == "tls", ssl_context=context, timeout=TIMEOUT_SECONDS
            )
            client.normalise_times = False
            if server.security == "starttls":
                client.starttls(context)
            # LOGIN cannot carry letters outside ASCII.
            (client.login if (inbox.login + password).isascii() else client.plain_login)(inbox.login, password)
        except LoginError:
            raise refused_sign_in(inbox, "imap") from None
        except (OSError, IMAPClientError, UnicodeError) as error:
            raise unreachable(inbox, "imap", error) from None
        yield Mailbox(inbox, client)
    finally:
        if client:
            with suppress(OSError, IMAPClientError):
                client.shutdown()


class Mailbox:
    def __init__(self, inbox: Inbox, client: Any) -> None:
        self.inbox, self._client = inbox, client
        self._selected = ""
        self.validity: dict[str, int] = {}
        """By folder. When it changes, the server has numbered the folder's messages anew."""

    @contextmanager
    def _doing(self, action: Message, folder: str | None = None) -> Iterator[Any]:
        try:
            if folder and folder != self._selected:
                self._selected = ""
                self.validity[folder] = self._client.select_folder(folder)[b"UIDVALIDITY"]
                self._selected = folder
            yield self._client
        except (OSError, IMAPClient.AbortError) as error:
            raise unreachable(self.inbox, "imap", error) from None
        except IMAPClientError:
            raise MailError("imap", Message("mailbox_refused", action=action)) from None

    def folder(self, name: str) -> str:
        """Makes a folder if need be, and returns its full name: some servers keep all folders inside the inbox."""
        with self._doing(Message("make_mail_folder", folder=name)) as client:
            personal = client.namespace().personal if client.has_capability("NAMESPACE") else None
            name = (personal[0][0] if personal else "") + name
            if not client.folder_exists(name):
                with suppress(IMAPClientError):  # another collector may have been faster
                    client.create_folder(name)
                    client.subscribe_folder(name)
                client.folder_status(name, ["MESSAGES"])
        return name

    def spam_folder(self) -> str | None:
        with self._doing(Message("list_mail_folders")) as client:
            found: str | None = client.find_special_folder(JUNK)
        return found

    def uids(self, folder: str, since: date | None = None, above: int = 0) -> list[int]:
        with self._doing(Message("list_messages"), folder) as client:
            client.noop()  # or the server may not show what has just come
            criteria = ["UNDELETED", *(["SINCE", since] if since else [])]
            if above:
                criteria += ["UID", f"{above + 1}:*"]
            return sorted(uid for uid in client.search(criteria) if uid > above)

    def _fetch(self, folder: str, uids: Sequence[int], items: list[str]) -> dict[int, dict[bytes, Any]]:
        found: dict[int, dict[bytes, Any]] = {}
        with self._doing(Message("hand_out_message"), folder) as client:
            for start in range(0, len(uids), _UIDS_IN_A_COMMAND):
                found |= client.fetch(uids[start : start + _UIDS_IN_A_COMMAND], items)
        return found

    def listed(self, folder: str, uids: Sequence[int]) -> list[Listed]:
        found = self._fetch(folder, uids, ["INTERNALDATE", "RFC822.SIZE", "BODY.PEEK[HEADER]"])
        return [
            Listed(uid, naive_utc(each[b"INTERNALDATE"].astimezone()), each[b"RFC822.SIZE"], head)
            for uid, each in sorted(found.items())
            if (head := each.get(b"BODY[HEADER]")) and each.get(b"INTERNALDATE")
        ]

    def sections(self, folder: str, uids: Sequence[int], *names: str) -> dict[int, list[bytes]]:
        """Parts of each message, where "" is the whole. A message that has gone meanwhile is left out."""
        found = self._fetch(folder, uids, [f"BODY.PEEK[{name}]" for name in names])
        parts = {uid: [each.get(f"BODY[{name}]".encode()) for name in names] for uid, each in sorted(found.items())}
        return {uid: [part for part in own if part] for uid, own in parts.items() if all(own)}

    def whole(self, folder: str, uid: int) -> bytes | None:
        return next((parts[0] for parts in self.sections(folder, [uid], "").values()), None)

    def append(self, folder: str, message: bytes) -> None:
        with self._doing(Message("store_note")) as client:
            client.append(folder, message, flags=[rb"\Seen"])

    def move(self, uid: int, folder: str, out_of: str = INBOX) -> None:
        if uid not in self.uids(out_of, above=uid - 1):
            return
        with self._doing(Message("move_message"), out_of) as client:
            if client.has_capability("MOVE"):
                client.move([uid], folder)
                return
            client.copy([uid], folder)
            client.delete_messages([uid])
            # A plain EXPUNGE would also destroy what a person has only marked for deleting.
            if client.has_capability("UIDPLUS"):
                client.uid_expunge([uid])


@dataclass(frozen=True)
class Note:
    uid: int
    key: str
    at: datetime
    writer: str
    contents: dict[str, Any]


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
        self._mailbox.append(self._folder, message.as_bytes())
        self.refresh()
        if key not in self.notes:
            raise MailError("imap", Message("note_not_kept"))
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
