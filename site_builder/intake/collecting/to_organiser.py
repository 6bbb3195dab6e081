"""Letters to the organiser."""

from collections.abc import Sequence
from typing import Literal

from site_builder.config.languages import say
from site_builder.intake.collecting import to_senders
from site_builder.intake.collecting.identifying import FilingAttempt, stored_name
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.notes import Grant, Ticket
from site_builder.intake.collecting.storing import Stored
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problem

History = Literal["new", "has a code", "revoked", "organiser", "finished"]


def calls_of(attempt: FilingAttempt) -> str:
    return ", ".join(sorted({filed.station for filed in attempt.receipt.filed})) or attempt.claim.call or "?"


def request(writer: LetterWriter, ticket: Ticket, sender: str, attempt: FilingAttempt, history: History) -> Letter:
    language, call = writer.language, calls_of(attempt)
    details = [
        say(language, "Sender: %(address)s", address=sender),
        say(language, "Their subject: %(subject)s", subject=ticket.subject),
        say(language, "Arrived: %(time)s UTC", time=f"{ticket.arrived:%Y-%m-%d %H:%M}"),
    ]
    if attempt.claim.role is SenderRole.LISTENER:
        details.append(say(language, "This is a listener's application."))
    if attempt.claim.role is SenderRole.HUNTER:
        details.append(say(language, "This is a hunter's own log."))
        details.append(
            say(language, "If %(call)s is an activator, refuse it and add the station to the event.", call=call)
        )
    if ticket.source:
        details.append(say(language, "They ask us to read their log online."))
    if ticket.replace:
        details.append(say(language, "They ask to replace what they sent before."))
    warning = {
        "new": say(language, "Anyone can write any sender's address. If in doubt, ask the station first."),
        "has a code": say(language, "This address has a code, but the message does not have it. It may be forged."),
        "revoked": say(language, "You have revoked the code of this address."),
        "organiser": say(language, "It came from your address, but without your code. Approve it only if you sent it."),
        "finished": say(language, "The sender has a code, but this log would change an event that ended long ago."),
    }[history]
    private = say(language, "Do not pass this letter on: its code can approve the log.")
    answer = say(language, 'Reply "ok" to store it and to let this sender send more for %(call)s, or "no".', call=call)
    problems = to_senders.problem_list(writer, [*attempt.problems, *ticket.unread])
    paragraphs = [answer, "\n".join(details), to_senders.counts(writer, attempt.receipt), problems]
    return writer.letter(
        say(language, "Approve the log of %(call)s?", call=call), [*paragraphs, f"{warning} {private}"], ticket.code
    )


def with_code(writer: LetterWriter, code: str, subject: str, paragraphs: list[str]) -> Letter:
    language = writer.language
    manual = [
        say(language, "To store anyone's log, forward it to us with your code %(code)s in the subject.", code=code),
        say(language, 'To take back a station\'s codes, reply to this message with "revoke" and the callsign.'),
        say(language, "Your code works only from your own address. Do not share it."),
    ]
    return writer.letter(subject, [*paragraphs, "\n".join(manual)], code)


def stored(writer: LetterWriter, code: str, result: Stored, unread: Sequence[Problem]) -> Letter:
    language = writer.language
    subject = say(language, "Log of %(call)s", call=calls_of(result.attempt))
    notes = []
    if result.events and result.dated:
        text = say(
            language,
            "The application is dated %(time)s. If that is wrong, ask whoever edits the site's files to change it.",
            time=f"{result.dated:%Y-%m-%d %H:%M}",
        )
        notes.append(text)
    if result.events and result.diploma_to:
        notes.append(
            say(language, "If it earns a diploma, that will be sent to %(address)s.", address=result.diploma_to)
        )
    return with_code(writer, code, subject, [*to_senders.outcome(writer, result, unread), "\n".join(notes)])


def approved(writer: LetterWriter, code: str, grant: Grant) -> Letter:
    language = writer.language
    paragraphs = [
        say(language, "The sender is approved for %(call)s, and has a code.", call=grant.call),
        say(language, "In corrections, this sender's logs have the name %(name)s.", name=stored_name(grant.sender_id)),
    ]
    return with_code(writer, code, say(language, "Log of %(call)s", call=grant.call), paragraphs)


def revoked(writer: LetterWriter, code: str, addresses: Sequence[str]) -> Letter:
    language = writer.language
    text = say(language, "No valid code was found for that callsign.")
    if addresses:
        text = say(language, "The codes of these senders no longer work. Their contacts stay.")
    return with_code(writer, code, say(language, "Revoking a code"), ["\n".join([text, *addresses])])


def manual(writer: LetterWriter, code: str) -> Letter:
    language = writer.language
    return with_code(writer, code, say(language, "Your code"), [say(language, "Nothing was changed.")])


def welcome(writer: LetterWriter, code: str) -> Letter:
    language = writer.language
    text = say(language, "The mailbox works. Requests to approve a first log will come to this address.")
    return with_code(writer, code, say(language, "Your code"), [text])


def not_understood(writer: LetterWriter, ticket: Ticket, stranger: str = "") -> Letter:
    language, call = writer.language, (ticket.claim and ticket.claim.call) or "?"
    text = say(language, 'Nothing was changed. Please reply with "ok" or "no" as the first word.')
    why = say(language, "An answer came from %(address)s, which is not the organiser's address.", address=stranger)
    subject = say(language, "Approve the log of %(call)s?", call=call)
    return writer.letter(subject, [why if stranger else "", text], ticket.code)


def flood(writer: LetterWriter) -> Letter:
    text = say(
        writer.language,
        "More first logs have come than we ask you about in one day. The rest wait in the inbox, and you will be "
        "asked later. Please delete any that are spam.",
    )
    return writer.letter(say(writer.language, "Please look at the inbox"), [text])


def failure(writer: LetterWriter, sender: str) -> Letter:
    text = say(
        writer.language, "A message from %(address)s could not be handled. It stays in the inbox.", address=sender
    )
    return writer.letter(say(writer.language, "Please look at the inbox"), [text])


def logbook(writer: LetterWriter, news: str) -> Letter:
    return writer.letter(say(writer.language, "News of an online log"), [news])
