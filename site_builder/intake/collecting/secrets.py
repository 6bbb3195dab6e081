"""The secrets that collecting needs, from environment variables."""

import re
from collections.abc import Mapping
from email.utils import getaddresses

from site_builder.config.inbox import Inbox, is_address
from site_builder.intake.mail.mailbox import PASSWORD, MailError
from site_builder.problems import Problem

ORGANISER = "AWARDSITE_ORGANISER"
NO_ORGANISER = Problem(
    ORGANISER,
    1,
    "warning",
    "this secret holds no e-mail address, so nobody is asked to approve a first log",
    "set it to the organiser's private address; the requests are kept until then",
)


def password_of(inbox: Inbox, environment: Mapping[str, str]) -> str:
    password = environment.get(PASSWORD, "").strip()
    if not password:
        raise MailError("imap", f"{PASSWORD} is not set", "set this secret to the mailbox's password")
    # Google shows an app password in four groups.
    if inbox.server("imap").host == "imap.gmail.com" and re.fullmatch(r"(?:[a-z]{4}\s){3}[a-z]{4}", password):
        return "".join(password.split())
    return password


def organisers_of(environment: Mapping[str, str]) -> list[str]:
    """Letters go to the first address, and an answer may come from any."""
    entries = re.split(r"[,;\n]", environment.get(ORGANISER, ""))
    found = [address for entry in entries for _, address in getaddresses([entry.strip(" \r\"'")])]
    return [address for address in found if is_address(address)]


def same_person(address: str) -> str:
    """One spelling for the addresses that lead to one mailbox."""
    user, _, domain = address.lower().rpartition("@")
    user = user.partition("+")[0]
    return f"{user.replace('.', '')}@gmail.com" if domain in ("gmail.com", "googlemail.com") else f"{user}@{domain}"
