"""Providers take first messages with odd attachments for spam. Those that are plainly ours go back to the inbox."""

import hashlib
from datetime import datetime, timedelta

from site_builder.collecting.reading.subjects import event_in, home_calls_in, listeners_in
from site_builder.collecting.state import Decision, State
from site_builder.config.site import Site
from site_builder.mail.incoming import read_message
from site_builder.mail.mailbox import INBOX, Listed, Mailbox

_LOOKED_BACK = timedelta(days=30)
_HEADERS_IN_A_PASS = 200


def recent_spam(mailbox: Mailbox, now: datetime) -> tuple[str, list[int]]:
    folder = mailbox.spam_folder()
    return (folder, mailbox.uids(folder, since=(now - _LOOKED_BACK).date())) if folder else ("", [])


def rescue(mailbox: Mailbox, state: State, site: Site) -> int:
    """Returns how many were moved. Each is moved once, so a person can overrule it. It keeps its time of arrival."""
    folder, uids = recent_spam(mailbox, state.now)
    moved = 0
    for listed in mailbox.listed(folder, uids[-_HEADERS_IN_A_PASS:]):
        key = "spam:" + hashlib.sha256(listed.arrived.isoformat().encode() + listed.head).hexdigest()[:32]
        if key not in state.facts and _is_ours(listed, state, site):
            mailbox.move(listed.uid, INBOX, out_of=folder)
            state.record(key, Decision())
            moved += 1
    return moved


def _is_ours(listed: Listed, state: State, site: Site) -> bool:
    message = read_message(listed.head, headers_only=True)
    subject, calls = message.subject, home_calls_in(message.subject)
    # Alone, an invoice's number would pass for a listener's.
    names_sender = any(call in event.stations for call in calls for event in site.events) or (
        event_in(site, subject) and (calls or listeners_in(site, subject))
    )
    return not message.is_bounce and bool(state.known_code(message) or (names_sender and not message.is_robot))
