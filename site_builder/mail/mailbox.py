"""A mailbox over IMAP. Nothing here marks a message as read, or depends on whether a person has read it."""

import ssl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date, datetime
from typing import Any, NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError
from imapclient.imapclient import JUNK

from site_builder.config.inbox import Inbox
from site_builder.mail.errors import TIMEOUT_SECONDS, MailError, refused_sign_in, unreachable
from site_builder.moments import naive_utc

INBOX = "INBOX"
_UIDS_IN_A_COMMAND = 500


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
        self._inbox, self._client = inbox, client
        self._selected = ""
        self.validity: dict[str, int] = {}
        """By folder. When it changes, the server has numbered the folder's messages anew."""

    @contextmanager
    def _doing(self, what: str, folder: str | None = None) -> Iterator[Any]:
        try:
            if folder and folder != self._selected:
                self._selected = ""
                self.validity[folder] = self._client.select_folder(folder)[b"UIDVALIDITY"]
                self._selected = folder
            yield self._client
        except (OSError, IMAPClient.AbortError) as error:
            raise unreachable(self._inbox, "imap", error) from None
        except IMAPClientError:
            raise MailError("imap", f"the mailbox refused to {what}", "check that it is not full") from None

    def folder(self, name: str) -> str:
        """Makes it if need be, and returns its full name: some servers keep all folders inside the inbox."""
        with self._doing(f"make the folder '{name}'") as client:
            personal = client.namespace().personal if client.has_capability("NAMESPACE") else None
            name = (personal[0][0] if personal else "") + name
            if not client.folder_exists(name):
                with suppress(IMAPClientError):  # another collector may have been faster
                    client.create_folder(name)
                    client.subscribe_folder(name)
                client.folder_status(name, ["MESSAGES"])
        return name

    def spam_folder(self) -> str | None:
        with self._doing("list its folders") as client:
            found: str | None = client.find_special_folder(JUNK)
        return found

    def uids(self, folder: str, since: date | None = None, above: int = 0) -> list[int]:
        with self._doing("list its messages", folder) as client:
            client.noop()  # or the server may not show what has just come
            criteria = ["UNDELETED", *(["SINCE", since] if since else []), *(["UID", f"{above + 1}:*"] * bool(above))]
            return sorted(uid for uid in client.search(criteria) if uid > above)

    def _fetch(self, folder: str, uids: Sequence[int], items: list[str]) -> dict[int, dict[bytes, Any]]:
        found: dict[int, dict[bytes, Any]] = {}
        with self._doing("hand out a message", folder) as client:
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
        with self._doing("store a note") as client:
            client.append(folder, message, flags=[rb"\Seen"])

    def move(self, uid: int, folder: str, out_of: str = INBOX) -> None:
        if uid not in self.uids(out_of, above=uid - 1):
            return
        with self._doing("move a message", out_of) as client:
            if client.has_capability("MOVE"):
                client.move([uid], folder)
                return
            client.copy([uid], folder)
            client.delete_messages([uid])
            # A plain EXPUNGE would also destroy what a person has only marked for deleting.
            if client.has_capability("UIDPLUS"):
                client.uid_expunge([uid])
