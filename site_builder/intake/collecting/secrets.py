"""The secrets that collecting needs, from environment variables."""

import re
from collections.abc import Mapping
from email.utils import getaddresses

from site_builder.config.inbox import Inbox, is_address
from site_builder.intake.mail.mailbox import PASSWORD, MailError
from site_builder.problems import Place, Problem
from site_builder.problems.messages import Message

ORGANISER = "AWARDSITE_ORGANISER"
NO_ORGANISER = Problem.at(Place(ORGANISER), "warning", "no_organiser_address")


def password_of(inbox: Inbox, environment: Mapping[str, str]) -> str:
    password = environment.get(PASSWORD, "").strip()
    if not password:
        raise MailError("imap", Message("no_mail_password", secret=PASSWORD))
    # Google shows an app password in four groups.
    if inbox.server("imap").host == "imap.gmail.com" and re.fullmatch(r"(?:[a-z]{4}\s){3}[a-z]{4}", password):
        return "".join(password.split())
    return password


def organisers_of(environment: Mapping[str, str]) -> list[str]:
    """Reads the organiser's addresses. Letters go to the first, and an answer may come from any."""
    entries = re.split(r"[,;\n]", environment.get(ORGANISER, ""))
    found = [address for entry in entries for _, address in getaddresses([entry.strip(" \r\"'")])]
    return [address for address in found if is_address(address)]


def same_person(address: str) -> str:
    """One spelling for the addresses that lead to one mailbox."""
    user, _, domain = address.lower().rpartition("@")
    user = user.partition("+")[0]
    return f"{user.replace('.', '')}@gmail.com" if domain in ("gmail.com", "googlemail.com") else f"{user}@{domain}"
