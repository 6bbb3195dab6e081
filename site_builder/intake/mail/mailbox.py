"""A mailbox over IMAP. Nothing here marks a message as read, or depends on whether a person has read it."""

import re
import socket
import ssl
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import date, datetime
from typing import Any, NamedTuple, TypeVar

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError
from imapclient.imapclient import JUNK

from site_builder.config.inbox import Inbox, Protocol
from site_builder.problems.messages import Message
from site_builder.support.moments import naive_utc

PASSWORD = "AWARDSITE_MAIL_PASSWORD"
TIMEOUT_SECONDS = 60
INBOX = "INBOX"
Client = TypeVar("Client")
_UIDS_IN_A_COMMAND = 500
MOST_SHOWN = 10_000
"""Yahoo shows only so many of a folder's newest messages."""
_SPAM_FOLDER = re.compile(
    r"(?:.*[./])?(?:spam|junk(?: e?-?mail)?|bulk(?: mail)?|spamverdacht|wiadomości-śmieci|(?:courrier )?indésirables?"
    r"|correo no deseado|posta indesiderata|спам)",
    re.IGNORECASE,
)
_TRY_LATER = re.compile(
    r"\[(?:UNAVAILABLE|INUSE|LIMIT|SERVERBUG)\]|too many|temporar|again later|exceeded", re.IGNORECASE
)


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


def refused_sign_in(inbox: Inbox, protocol: Protocol, for_now: bool) -> MailError:
    if for_now:
        return MailError(protocol, Message("mail_sign_in_put_off", server=_server(inbox, protocol)))
    advice = inbox.provider.sign_in if inbox.provider else Message("set_mail_user")
    server = _server(inbox, protocol)
    return MailError(protocol, Message("mail_sign_in_refused", server=server, secret=PASSWORD, advice=advice))


class Listed(NamedTuple):
    uid: int
    arrived: datetime
    """By the server's clock, in UTC. The sender cannot choose it."""
    size: int
    head: bytes


def open_mailbox(inbox: Inbox, password: str) -> "closing[Mailbox]":
    return closing(Mailbox(inbox, password))


def _connect(inbox: Inbox, login: str, password: str) -> Any:
    server = inbox.server("imap")
    context = None if server.security == "none" else ssl.create_default_context()
    client = None
    try:
        client = IMAPClient(
            server.host, server.port, ssl=server.security == "tls", ssl_context=context, timeout=TIMEOUT_SECONDS
        )
        client.normalise_times = False
        if server.security == "starttls":
            client.starttls(context)
        # LOGIN cannot carry letters outside ASCII.
        (client.login if (login + password).isascii() else client.plain_login)(login, password)
    except (OSError, IMAPClientError, UnicodeError) as error:
        _hang_up(client)
        if isinstance(error, LoginError):
            raise refused_sign_in(inbox, "imap", bool(_TRY_LATER.search(str(error)))) from None
        raise unreachable(inbox, "imap", error) from None
    return client


def _hang_up(client: Any) -> None:
    if client:
        with suppress(OSError, IMAPClientError):
            client.shutdown()


def signed_in(inbox: Inbox, protocol: Protocol, connect: Callable[[str], Client]) -> Client:
    """Connects under the first of the mailbox's names that the server accepts."""
    *first, last = inbox.logins(protocol)
    for login in first:
        try:
            return connect(login)
        except MailError as error:
            if error.message.kind != "mail_sign_in_refused":
                raise
    return connect(last)


class Mailbox:
    def __init__(self, inbox: Inbox, password: str) -> None:
        self.inbox, self._password = inbox, password
        self._client = self._connect()
        self._selected = ""
        self.validity: dict[str, int] = {}
        """By folder. When it changes, the server has numbered the folder's messages anew."""

    def _connect(self) -> Any:
        return signed_in(self.inbox, "imap", lambda login: _connect(self.inbox, login, self._password))

    def close(self) -> None:
        _hang_up(self._client)

    def look_again(self) -> None:
        """Makes the next command open its folder anew."""
        self._selected = ""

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

    def folders(self) -> dict[str, bool]:
        """Lists the folders, and says of each whether it is for spam. Some servers do not flag that one."""
        with self._doing(Message("list_mail_folders")) as client:
            found = [(name, {flag.lower() for flag in flags}) for flags, _, name in client.list_folders()]
        return {
            name: JUNK.lower() in flags or bool(_SPAM_FOLDER.fullmatch(name))
            for name, flags in found
            if rb"\noselect" not in flags
        }

    def most_shown(self) -> int:
        """The most messages of one folder that the server will show (RFC 9738)."""
        with self._doing(Message("list_messages")) as client:
            found = re.search(rb"MESSAGELIMIT=([0-9]{2,})", b" ".join(client.capabilities()))
        return min(int(found[1]), MOST_SHOWN) if found else MOST_SHOWN

    def uids(self, folder: str, since: date | None = None, above: int = 0) -> list[int]:
        with self._doing(Message("list_messages"), folder) as client:
            client.noop()  # or the server may not show what has just come
            criteria = ["UNDELETED", *(["SINCE", since] if since else [])]
            if above:
                criteria += ["UID", f"{above + 1}:*"]
            return sorted(uid for uid in client.search(criteria) if uid > above)

    def _fetch(self, folder: str, uids: Sequence[int], items: list[str]) -> dict[int, dict[bytes, Any]]:
        found: dict[int, dict[bytes, Any]] = {}
        with self._doing(Message("list_messages"), folder) as client:
            for start in range(0, len(uids), _UIDS_IN_A_COMMAND):
                try:
                    found |= client.fetch(list(uids[start : start + _UIDS_IN_A_COMMAND]), items)
                except IMAPClient.AbortError:
                    raise
                except IMAPClientError:
                    raise MailError("imap", Message("message_withheld", folder=folder)) from None
        return found

    def _fetch_what_goes(self, folder: str, uids: Sequence[int], items: list[str]) -> dict[int, dict[bytes, Any]]:
        """Leaves out each message that the server refuses, or over which it hangs up. One can spoil a whole command."""
        try:
            return self._fetch(folder, uids, items)
        except MailError as error:
            if error.message.kind != "message_withheld":
                self.close()
                self._client, self._selected = self._connect(), ""
                self.uids(folder)  # raises if it is not the message that is at fault
        halves = (uids[: len(uids) // 2], uids[len(uids) // 2 :]) if len(uids) > 1 else ()
        return {uid: each for half in halves for uid, each in self._fetch_what_goes(folder, half, items).items()}

    def listed(self, folder: str, uids: Sequence[int]) -> list[Listed]:
        """Fetches the headers. A message that has gone meanwhile, or that the server withholds, is left out."""
        found = self._fetch_what_goes(folder, uids, ["INTERNALDATE", "RFC822.SIZE", "BODY.PEEK[HEADER]"])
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
        """Fetches a message, unless it has gone or the server withholds it."""
        data: bytes | None = self._fetch_what_goes(folder, [uid], ["BODY.PEEK[]"]).get(uid, {}).get(b"BODY[]")
        return data

    def append(self, folder: str, message: bytes) -> int | None:
        """Returns the new message's uid, if the server tells it."""
        with self._doing(Message("store_note")) as client:
            answer = client.append(folder, message, flags=[rb"\Seen"])
        found = re.search(rb"\[APPENDUID [0-9]+ ([0-9]+)\]", answer or b"")
        return int(found[1]) if found else None

    def has(self, folder: str, uid: int) -> bool:
        return uid in self.uids(folder, above=uid - 1)

    def move(self, uid: int, folder: str, out_of: str = INBOX) -> None:
        if not self.has(out_of, uid):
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
