"""Letters to the organiser."""

from collections.abc import Mapping, Sequence

from site_builder.config.languages import say
from site_builder.intake.collecting.deciding import Request
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.notes import Grant, Ticket
from site_builder.intake.collecting.receipts import changes_to_earlier, counts, problem_list
from site_builder.intake.collecting.storing import Stored
from site_builder.intake.collecting.to_senders import calls_of, details, how_to_answer
from site_builder.intake.collecting.trying import stored_name
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole


def _asking(writer: LetterWriter, ticket: Ticket, above: list[str], yes: str, no: str, below: str = "") -> Letter:
    language, call = writer.language, calls_of(ticket.claims)
    accept = say(language, "Yes, store it, and this sender's later logs too:")
    is_final = any(
        event.state.is_final_for(ticket.arrived, listener=claim.role is SenderRole.LISTENER)
        for claim in ticket.claims
        for event in writer.site.events
        if event.id == claim.event
    )
    paragraphs = [
        *above,
        writer.link(accept if ticket.address and not is_final else say(language, "Yes, store it:"), f"ok {call} {yes}"),
        writer.link(say(language, "No, do not store it:"), f"no {call} {no}"),
        how_to_answer(writer),
        below,
    ]
    return writer.letter(say(language, "Approve the log of %(call)s?", call=call), paragraphs, ticket.code)


def request(
    writer: LetterWriter, ticket: Ticket, sender: str, asked: Request, sender_id: str, is_late: bool, yes: str, no: str
) -> Letter:
    language, call, role = writer.language, calls_of(ticket.claims), ticket.claims[0].role
    names = {"address": sender, "call": call}
    opening = {
        SenderRole.ACTIVATOR: say(language, "%(address)s has sent the log of the activator %(call)s.", **names),
        SenderRole.LISTENER: say(language, "%(address)s has sent the log of the listener %(call)s.", **names),
        SenderRole.HUNTER: say(language, "%(address)s has sent the log of the hunter %(call)s.", **names),
    }[role]
    lines = [opening, *details(writer, ticket)]
    if role is SenderRole.HUNTER:
        lines.append(
            say(language, "If %(call)s is an activator, refuse it and add the station to the event.", call=call)
        )
    if is_late:
        lines.append(
            say(
                language,
                "It came after the listeners' deadline. To let it count, approve it, and then accept it under "
                "Corrections on the organiser's page.",
            )
        )
    warning = {
        "new": say(language, "Anyone can write any sender's address. If in doubt, ask the station first."),
        "another's code": say(language, "The message has a code that was given to another address."),
        "forged": say(language, "The mail provider has marked this sender's address as forged."),
        "revoked": say(language, "You have revoked the code of this address."),
        "organiser": say(language, "It came from your address, but without your code. Approve it only if you sent it."),
        "finished": say(language, "The sender has a code, but this log would change an event that is closed."),
    }[asked.history]
    problems = [*(each for fit in asked.fits for each in fit.problems), *asked.parcel.finding.problems, *ticket.unread]
    if ticket.address:  # the mailbox knows when it came, which filing does not
        problems = [each for each in problems if each.kind != "late_listener_counts_as_on_time"]
    above = ["\n".join(lines)]
    for fit in asked.fits:
        above.append(counts(writer, fit.receipt))
        above += [text for filed in fit.receipt.filed for text in changes_to_earlier(writer, filed.changes)]
    below = [
        say(language, "Do not pass this letter on: its code can approve the log."),
        say(language, "In corrections, this sender's logs have the name %(name)s.", name=stored_name(sender_id)),
    ]
    return _asking(writer, ticket, [*above, problem_list(writer, problems), warning], yes, no, "\n".join(below))


def asked_again(writer: LetterWriter, ticket: Ticket, why: str, sender: str, yes: str, no: str) -> Letter:
    language = writer.language
    reason = {
        "unclear": say(language, "Nothing was changed, because the answer was not clear."),
        "other address": say(
            language, "Nothing was changed. An answer came from %(address)s, which is not your address.", address=sender
        ),
        "forged": say(language, "Nothing was changed. The mail provider has marked an answer in your name as forged."),
        "attachment": say(
            language,
            "Nothing was changed, because your answer has a log attached. To store that one, forward it with your "
            "code. The question below is about the sender's own file.",
        ),
    }[why]
    return _asking(writer, ticket, [reason, _summary(writer, ticket)], yes, no)


def _summary(writer: LetterWriter, ticket: Ticket) -> str:
    waits = say(writer.language, "The log of %(call)s waits for approval", call=calls_of(ticket.claims))
    return f"{waits} ({ticket.address})." if ticket.address else f"{waits}."


def with_code(writer: LetterWriter, code: str, subject: str, paragraphs: list[str]) -> Letter:
    language = writer.language
    manual = [
        say(language, 'To invite stations, reply with a line for each: "invite", the callsign and the e-mail address.'),
        say(language, "To store anyone's log, forward it to us with your code %(code)s in the subject.", code=code),
        say(language, 'To take back a station\'s codes, reply to this message with "revoke" and the callsign.'),
        say(language, "Your code works only from your own address. Do not share it."),
    ]
    return writer.letter(subject, [*paragraphs, "\n".join(manual)], code)


def stored(writer: LetterWriter, code: str, result: Stored, outcome: list[str]) -> Letter:
    language, notes = writer.language, []
    calls = ", ".join(sorted({filed.station for filed in result.attempt.receipt.filed}))
    subject = say(language, "Log of %(call)s", call=calls or calls_of([result.attempt.claim]))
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
    elif result.events and result.attempt.claim.role is SenderRole.LISTENER:
        text = say(
            language,
            'A diploma will be sent to you. To have it sent to the listener, reply with "invite", the number and the '
            "listener's address.",
        )
        notes.append(text)
    return writer.letter(subject, [*outcome, "\n".join(notes)], code)


def invited(
    writer: LetterWriter, code: str, grants: Sequence[Grant], unknown: Sequence[str], faulty: Sequence[str]
) -> Letter:
    language = writer.language
    lists = {
        say(language, "These are invited. Their logs need no approval:"): [f"{g.call} {g.address}" for g in grants],
        say(language, "These are not invited, because no open event has such a station:"): unknown,
        say(language, "These lines were not understood. Each needs one callsign and one address:"): faulty,
    }
    paragraphs = ["\n".join([heading, *(f"- {line}" for line in lines)]) for heading, lines in lists.items() if lines]
    return with_code(writer, code, say(language, "Invitations"), paragraphs)


def revoked(writer: LetterWriter, code: str, grants: Sequence[Grant]) -> Letter:
    language = writer.language
    text = say(language, "No valid code was found for that callsign.")
    if grants:
        text = say(language, "The codes of these senders no longer work. Their contacts stay.")
    senders = [f"- {grant.call} {grant.address}".strip() for grant in grants]
    return with_code(writer, code, say(language, "Revoking a code"), ["\n".join([text, *senders])])


def manual(writer: LetterWriter, code: str, had_code: bool, waiting: Mapping[tuple[str, str], Ticket]) -> Letter:
    """Says what the organiser can do. `waiting`: the open requests, by the tokens for yes and for no."""
    language = writer.language
    paragraphs = [
        say(language, "Nothing was changed, because we found no order and no log in your message.")
        if had_code
        else say(language, "Nothing was changed, because your message had no code. A reply to this one has it.")
    ]
    for (yes, no), ticket in waiting.items():
        call = calls_of(ticket.claims)
        links = [
            writer.link(say(language, "Yes, store it:"), f"ok {call} {yes}"),
            writer.link(say(language, "No, do not store it:"), f"no {call} {no}"),
        ]
        paragraphs.append("\n".join([_summary(writer, ticket), *links]))
    return with_code(writer, code, say(language, "Your code"), paragraphs)


def welcome(writer: LetterWriter, code: str) -> Letter:
    language = writer.language
    text = say(language, "The mailbox works. Requests to approve a first log will come to this address.")
    return with_code(writer, code, say(language, "Your code"), [text])
