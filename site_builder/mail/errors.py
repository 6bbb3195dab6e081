"""What went wrong with a mail server, in words that may be shown in public."""

import socket
import ssl

from site_builder.config.inbox import Inbox, Protocol

PASSWORD = "AWARDSITE_MAIL_PASSWORD"
TIMEOUT_SECONDS = 60


class MailError(Exception):
    """It never quotes the server, whose answers can hold addresses."""

    def __init__(self, protocol: Protocol, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.protocol, self.cause, self.fix = protocol, cause, fix


def unreachable(inbox: Inbox, protocol: Protocol, error: Exception) -> MailError:
    server = f"the {protocol.upper()} server {inbox.server(protocol)}"
    check = f"check {protocol} under [inbox]"
    if isinstance(error, ssl.SSLCertVerificationError):
        cause = f"the certificate of {server} cannot be trusted ({error.verify_message})"
        return MailError(protocol, cause, f"{check}: it must be the name that your provider's help gives")
    if isinstance(error, ssl.SSLError):
        fix = f"{check}: the usual port is {993 if protocol == 'imap' else '465 or 587'}"
        return MailError(protocol, f"{server} does not use TLS on this port", fix)
    if isinstance(error, socket.gaierror):
        return MailError(protocol, f"{server} was not found", f"check the internet connection, and {check}")
    return MailError(protocol, f"{server} does not answer as it should", f"try again later; if it stays so, {check}")


def refused_sign_in(inbox: Inbox, protocol: Protocol) -> MailError:
    advice = inbox.provider.sign_in if inbox.provider else "if the name for signing in is not the address, set user"
    cause = f"the {protocol.upper()} server {inbox.server(protocol)} refused the name or the password"
    return MailError(protocol, cause, f"check {PASSWORD}; {advice}")
