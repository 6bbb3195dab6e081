"""Gathers the facts about a message, so that deciding needs neither the mailbox nor the site's files."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from site_builder.config.event import Event
from site_builder.config.event_state import AFTER_DATE
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt
from site_builder.intake.collecting import words
from site_builder.intake.collecting.context import ORGANISER_ID, Mail, PassContext
from site_builder.intake.collecting.identifying import Finding, Identification
from site_builder.intake.collecting.mailed_logs import ArrivedLogs, logs_in, waiting_logs
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Claim,
    Grant,
    Link,
    MailboxState,
    Ticket,
    codes_in,
    without_codes,
)
from site_builder.intake.collecting.orders import ADDRESS, Said, said_in
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.trying import FilingAttempt, Finished, Trial
from site_builder.intake.collecting.typed_text import answer_in, without_contacts
from site_builder.intake.logbooks.sources import mailed_source
from site_builder.intake.mail.incoming import Incoming
from site_builder.intake.mail.message_text import Original, own_text
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problem

_TOO_OLD_TO_ANSWER = timedelta(days=30)
_TEXT_KEPT = 1000


@dataclass(frozen=True)
class Standing:
    """Who writes, and what their message's code is for."""

    address: str
    """TO_ORGANISER for any of the organiser's."""
    is_proven: bool = False
    """Whether it is shown to come from that address: by a code that went there, or by the provider's word."""
    grants: Sequence[Grant] = ()
    """Those of the address."""
    coded: Grant | None = None
    """The grant whose code it has, which may be another address's."""
    ticket: Ticket | None = None
    """What it answers."""
    token: str = ""
    link: Link | None = None

    @property
    def is_organiser(self) -> bool:
        return self.address == TO_ORGANISER

    def grant_for(self, claim: Claim) -> Grant | None:
        return next((each for each in self.grants if (each.call, each.role) == (claim.call, claim.role)), None)


@dataclass(frozen=True)
class Parcel:
    sent: ArrivedLogs
    finding: Finding
    ticket: Ticket | None = None
    """The one that these logs have waited under."""
    finished: Finished = field(default_factory=lambda: dict.fromkeys(SenderRole, ()))


@dataclass(frozen=True)
class Facts:
    standing: Standing
    said: Said = field(default_factory=Said)
    parcels: Sequence[Parcel] = ()
    """One, or one for each message that the organiser has forwarded."""
    is_robot: bool = False
    is_void: bool = False
    """A bounce, an out-of-office reply, or a message with no address to answer."""
    is_forged: bool = False
    is_old: bool = False
    """A mailbox may hold old mail when it is first used."""
    too_large: bool = False
    unread: Sequence[Problem] = ()
    """Why its attachments are no logs."""
    concerns_us: bool = False
    """Whether it has a code, or names a station, an event or a listener."""
    calls: Sequence[str] = ()
    """Those in its subject."""
    names_station: bool = False
    """Whether its subject, or the name of a file, does."""
    listener: str = ""
    finished: Finished = field(default_factory=lambda: dict.fromkeys(SenderRole, ()))


def standing_of(message: Incoming, state: MailboxState) -> Standing:
    code = state.known_code(message) or ""
    link = state.links.get(code)
    ticket = state.tickets[key][0] if (key := link.ticket if link else code) in state.tickets else None
    coded = state.valid_grant(link.grant if link and link.grant else ticket.grant if ticket else code)
    if link:
        went_to: str | None = link.address
    elif ticket:
        went_to = TO_ORGANISER if ticket.awaits == "approval" else ticket.address
    else:
        went_to = coded.address if coded else TO_ORGANISER if code else None
    # An organiser who is also an activator writes as that when they answer that station's letter.
    is_own = bool(went_to) and same_person(went_to or "") == same_person(message.sender)
    address = TO_ORGANISER if state.is_organiser(message.sender) and not is_own else message.sender
    is_proven = (is_own or went_to == address or (message.vouched and address != TO_ORGANISER)) and not message.forged
    if ticket and ticket.awaits != "approval" and not (is_own or went_to == address):
        ticket = None
    return Standing(address, is_proven, state.grants_of(address), coded, ticket, code if link else "", link)


def finished_events(context: PassContext, arrived: datetime, grants: Sequence[Grant]) -> Finished:
    def reopened(event: str) -> datetime | None:
        return max(filter(None, (context.state.approved_at.get((each.code, event)) for each in grants)), default=None)

    def is_finished(event: Event, listener: bool) -> bool:
        # A log that came in time is not to blame for a pass that is some hours late. Days later, the organiser decides.
        is_final = event.is_given or (event.state.is_final(max(arrived, context.now - AFTER_DATE)) and not listener)
        return is_final or event.state.is_closed(arrived, reopened(event.id), listener=listener)

    events = context.site.events
    return {role: [each.id for each in events if is_finished(each, role is SenderRole.LISTENER)] for role in SenderRole}


def parcel_of(
    context: PassContext, standing: Standing, sent: ArrivedLogs, ticket: Ticket | None = None, answer: str = ""
) -> Parcel:
    site, link = context.site, standing.link
    finished = finished_events(context, sent.arrived, standing.grants)
    texts = (answer, sent.subject, sent.text.strip().partition("\n")[0] if standing.is_proven else "")
    event = next(filter(None, (words.event_in(site, text) for text in texts)), None)
    trial = Trial(site, sent.uploads, context.now, sent.replace, event, finished)
    organiser_id = ORGANISER_ID if standing.is_organiser else ""
    identification = Identification(trial, sent, answer, standing.coded, standing.grants, organiser_id)
    if sent.source:
        finding = Finding([FilingAttempt(Claim(call=sent.source.split()[0]), Receipt(), [])])
    elif ticket and link and link.action == "choose" and link.claim:
        finding = identification.of_claims([link.claim])
    elif ticket and ticket.claims and (ticket.awaits in ("confirmation", "turn") or not _names_someone(site, answer)):
        claims = claims_of(site, ticket)
        unlisted = [c for c in claims if ticket.awaits == "station" and not words.stations_in(site, c.call or "")]
        finding = identification.of_claims([each for each in claims if each not in unlisted], unlisted)
    else:
        finding = identification.identify()
    return Parcel(sent, finding, ticket, finished)


def claims_of(site: Site, ticket: Ticket) -> list[Claim]:
    """A log that waits for its station to be listed may have been given to another by a correction."""
    events = [event for event in site.events if event.id in ticket.events and ticket.awaits == "station"]
    credited = {row.logged: row.station for event in events for row in event.corrections.credit if not row.log}
    return [claim.model_copy(update={"call": credited.get(claim.call, claim.call)}) for claim in ticket.claims]


def _names_someone(site: Site, text: str) -> bool:
    return bool(words.home_calls_in(text) or words.listeners_in(site, text))


def understand(context: PassContext, mail: Mail) -> Facts:
    message, site = mail.message, context.site
    standing = standing_of(message, context.state)
    if message.is_bounce or message.is_away or not message.sender:
        return Facts(standing, is_void=True)
    said = Said() if message.is_robot else _said_in(message)
    found = [_logs_of(context, mail, each, standing, said) for each in _originals(message, standing)]
    unread = [problem for sent in found if not sent.uploads for problem in sent.unread]
    arrived = [sent for sent in found if sent.uploads or sent.source]
    if arrived:
        arrived[0] = replace(arrived[0], unread=[*arrived[0].unread, *unread])
    subject, names = without_codes(message.subject), " ".join(each.name for each in message.attachments)
    whole = "\n".join([subject, found[0].subject, names.replace("_", " "), message.own_text[: 2 * _TEXT_KEPT]])
    numbers = list(filter(words.is_surely_listener, words.listeners_in(site, whole)))
    named = bool(numbers or words.stations_in(site, whole) or words.names_event(site, subject, whole))
    return Facts(
        standing,
        said,
        _parcels(context, message, standing, arrived, bool(unread)),
        is_robot=message.is_robot,
        is_forged=message.forged,
        is_old=context.now - mail.arrived > _TOO_OLD_TO_ANSWER,
        too_large=mail.too_large,
        unread=unread,
        concerns_us=named or bool(codes_in(message)) or words.says(site, whole, words.LISTENER_WORDS),
        calls=words.home_calls_in(subject),
        names_station=bool(words.stations_in(site, f"{subject} {names}")),
        listener=numbers[0] if len(numbers) == 1 else "",
        finished=finished_events(context, mail.arrived, standing.grants),
    )


def _said_in(message: Incoming) -> Said:
    """Some phones join the lines of the plain form, so the other form is asked if the first gives no order."""
    said = said_in(message.own_text)
    if said.orders or not message.html or not (other := said_in(own_text(message.html))).orders:
        return said
    return replace(said, orders=other.orders)


def _originals(message: Incoming, standing: Standing) -> list[Incoming]:
    """The organiser may forward the messages of several people at once. Each is one sender's."""
    enclosed = message.enclosed_messages
    innermost = [each for each in enclosed if not each.enclosed_messages]
    if not standing.is_organiser or len(innermost) < 2:
        return [message]
    taken = [file for each in innermost for file in each.attachments]
    rest = [file for file in message.attachments if file not in taken]
    return [replace(message, attachments=rest, enclosed=Original(), enclosed_texts=[]), *innermost]


def _logs_of(context: PassContext, mail: Mail, message: Incoming, standing: Standing, said: Said) -> ArrivedLogs:
    site, state, is_reply = context.site, context.state, bool(codes_in(message))
    logs, original, inbox = logs_in(site, message, is_reply), message.original, site.settings.inbox
    # A quoted letter of ours, or of the organiser, is no forwarded application.
    if state.is_organiser(original.sender) or (inbox and same_person(original.sender) == same_person(inbox.address)):
        original = Original()
    is_ours = (is_reply and message.is_answer) or standing.link
    subjects = [without_codes(each) for each in ("" if is_ours else message.subject, original.subject)]
    # What the forwarder names comes before what the forwarded message does.
    subject = next((each for each in subjects if _names_someone(site, each)), None)
    # A listener who was sent our blank table has told us their number already.
    tried = {each.call for each in state.applicants if same_person(each.address) == same_person(message.sender)}
    names_listener = words.listeners_in(site, without_contacts(message.own_text[:_TEXT_KEPT])[:300])
    if not subject and len(tried) == 1 and not standing.grants and not names_listener:
        subject = f"SWL {tried.pop()}" if message.is_answer else None
    subject = subject or " ".join(dict.fromkeys(filter(None, subjects)))
    text = "\n".join([message.own_text, *map(own_text, message.enclosed_texts[:1])])
    return ArrivedLogs(
        logs.uploads,
        mail.arrived,
        replace=said.order == "replace",
        subject=subject[:150],
        text=without_contacts(text)[:_TEXT_KEPT],
        written=original.date and min(original.date, mail.arrived),
        author=(_listeners_address(context, message) if standing.is_organiser else "") or original.sender,
        unread=logs.unread,
        source="" if logs.uploads or message.is_robot else _source(site, message, standing),
        setting=logs.setting,
    )


def _listeners_address(context: PassContext, message: Incoming) -> str:
    """The address that the organiser has written beside a listener's number."""
    lines = [message.subject, *message.own_text[:_TEXT_KEPT].split("\n")]
    beside = [line for line in lines if words.listeners_in(context.site, ADDRESS.sub("", line))]
    found = [address for line in beside for address in ADDRESS.findall(line)]
    return next((address for address in found if not context.state.is_organiser(address)), "")


def _source(site: Site, message: Incoming, standing: Standing) -> str:
    text, coded = message.own_text, standing.coded
    if coded:
        calls = [coded.call] if coded.role is SenderRole.ACTIVATOR else []
    else:
        # Only at the very start: further down, a stranger's link is part of some other matter.
        calls, text = words.stations_in(site, message.subject), "\n".join(text.strip().split("\n")[:3])
    source = mailed_source(text, calls[0]) if len(calls) == 1 and not standing.is_organiser else None
    return source.line() if source else ""


def _parcels(
    context: PassContext, message: Incoming, standing: Standing, arrived: list[ArrivedLogs], has_unread: bool
) -> list[Parcel]:
    ticket = standing.ticket
    if not ticket or ticket.awaits == "approval" or ticket.code in context.state.closed or message.is_robot:
        return [parcel_of(context, standing, sent) for sent in arrived]
    waiting, answer = waiting_logs(context.state, ticket), answer_in(message.own_text, words.event_words(context.site))
    if not arrived:
        return [] if has_unread else [parcel_of(context, standing, waiting, ticket, answer)]
    sent = arrived[0]
    # A listener who attaches the same log to the answer has not applied any later.
    if [each.data for each in sent.uploads] == [each.data for each in waiting.uploads]:
        sent = replace(waiting, replace=sent.replace or waiting.replace)
        return [parcel_of(context, standing, sent, ticket, answer)]
    if ticket.awaits != "answer":
        return [parcel_of(context, standing, each) for each in arrived]
    corrected = replace(sent, subject=sent.subject or waiting.subject)
    return [parcel_of(context, standing, corrected, None, "" if sent.is_typed else answer)]
