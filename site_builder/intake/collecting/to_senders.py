"""Letters to activators, hunters and listeners."""

from collections.abc import Mapping, Sequence

from site_builder.config.event import Event
from site_builder.config.languages import say
from site_builder.intake.collecting.deciding import Why
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.notes import Claim, Grant, Ticket
from site_builder.intake.collecting.receipts import counts, problem_list
from site_builder.intake.collecting.understanding import Parcel
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole, blank_listener_log
from site_builder.problems import Problem
from site_builder.rules.wording.logging_references import where_to_write
from site_builder.rules.wording.period import public_text
from site_builder.rules.wording.rules import rule_sections

_EVENTS_NAMED = 8
_LANGUAGES = "English, Polski, Deutsch, Français, Español, Italiano, Українська"


def calls_of(claims: Sequence[Claim]) -> str:
    return ", ".join(claim.call or "?" for claim in claims) or "?"


def _letter(writer: LetterWriter, subject: str, paragraphs: list[str], code: str = "") -> Letter:
    """Ends with the names of the languages, which a reader can find in any of them."""
    offer = say(writer.language, "For another language, reply with its name: %(names)s.", names=_LANGUAGES)
    return writer.letter(subject, [*paragraphs, offer if writer.reader == "sender" else ""], code)


def _next_time(writer: LetterWriter, grant: Grant) -> str:
    language = writer.language
    lines = [
        say(language, "To send more, or a corrected log, reply to this message and attach the file."),
        say(language, "The code in the subject is your key for %(call)s. Do not share it.", call=grant.call),
    ]
    return "\n".join(lines)


def with_code(writer: LetterWriter, grant: Grant, paragraphs: list[str], is_first: bool = False) -> Letter:
    subject = say(writer.language, "Log of %(call)s", call=grant.call)
    more = _good_to_know(writer, grant) if is_first else ""
    return _letter(writer, subject, [*paragraphs, _next_time(writer, grant), more], grant.code)


def _good_to_know(writer: LetterWriter, grant: Grant) -> str:
    language = writer.language
    if grant.role is SenderRole.ACTIVATOR:
        return say(language, "If your log is online, you can reply with a link to it, and we will keep reading it.")
    if grant.role is SenderRole.LISTENER:
        return say(language, "If you earn a diploma, it will be sent to this address.")
    return ""


def what_becomes_public(writer: LetterWriter, grant: Grant, events: Sequence[Event]) -> list[str]:
    """A paragraph for each permanent award among the events in which the sender is an activator."""
    own = [event for event in events if event.is_permanent and event.is_station(grant.call)]
    return [public_text(event, writer.language) for event in own if grant.role is SenderRole.ACTIVATOR]


def invitation(writer: LetterWriter, grant: Grant, events: Sequence[Event]) -> Letter:
    language = writer.language
    names = {"call": grant.call, "event": language.join(writer.title(event.id) for event in events)}
    paragraphs = [
        say(language, "The organiser invites you to send the log of %(call)s for “%(event)s”.", **names),
        say(
            language,
            "Reply to this message and attach your log, as ADIF, Cabrillo or a table, with times in UTC. You can send "
            "it every day: no contact counts twice. Each time you get a receipt.",
        ),
        *what_becomes_public(writer, grant, events),
        *dict.fromkeys(where_to_write(event, language, grant.role) for event in events),
        _good_to_know(writer, grant),
        say(language, "The code in the subject is your key for %(call)s. Do not share it.", call=grant.call),
    ]
    for event in events:
        paragraphs.append(say(language, "The rules: %(event)s", event=writer.title(event.id)).upper())
        for section in rule_sections(writer.site, event, language):
            paragraphs.append("\n".join([section.title, *(f"- {sentence}" for sentence in section.sentences)]))
    return _letter(writer, say(language, "Invitation for %(call)s: %(event)s", **names), paragraphs, grant.code)


def logbook(writer: LetterWriter, grant: Grant, news: str, kept: bool) -> Letter:
    how = say(writer.language, 'To end the reading of your online log, reply with "stop".')
    return with_code(writer, grant, [news, how if kept else say(writer.language, "This link or key was not saved.")])


def logbook_ended(writer: LetterWriter, grant: Grant) -> Letter:
    return with_code(writer, grant, [say(writer.language, "Your online log is no longer read. Its contacts stay.")])


def waiting(writer: LetterWriter, claims: Sequence[Claim]) -> Letter:
    language = writer.language
    text = say(language, "Thank you. Your log waits for the organiser's approval. You will then get a receipt.")
    return _letter(writer, say(language, "The log of %(call)s waits for approval", call=calls_of(claims)), [text])


def confirmation(writer: LetterWriter, ticket: Ticket, parcel: Parcel, yes: str, no: str) -> Letter:
    language, call = writer.language, calls_of(ticket.claims)
    why = say(language, "A log has come from your address without your code. Please confirm that you sent it.")
    if parcel.sent.setting != "alone":
        why = say(language, "Your message has contacts among other text. Please confirm that they are a log to store.")
    elif parcel.ticket and parcel.ticket.awaits == "confirmation":
        why = say(language, "Nothing was changed, because the answer was not clear.")
    elif parcel.ticket and parcel.ticket.awaits == "turn":
        why = say(language, "This log came from your address before you had a code. Please confirm that you sent it.")
    fits = [fit for fit in parcel.finding.fits if fit.claim.call in {claim.call for claim in ticket.claims}]
    paragraphs = [
        why,
        "\n".join(details(writer, ticket)),
        *(counts(writer, fit.receipt) for fit in fits),
        writer.link(say(language, "Yes, store it:"), f"ok {call} {yes}"),
        writer.link(say(language, "No, do not store it:"), f"no {call} {no}"),
        how_to_answer(writer),
    ]
    return _letter(writer, say(language, "Store this log of %(call)s?", call=call), paragraphs, ticket.code)


def how_to_answer(writer: LetterWriter) -> str:
    return say(writer.language, 'Press a link and send the message that opens. Or reply with just "ok" or "no".')


def details(writer: LetterWriter, ticket: Ticket) -> list[str]:
    language = writer.language
    lines = [say(language, "Arrived: %(time)s UTC", time=f"{ticket.arrived:%Y-%m-%d %H:%M}")]
    if ticket.subject:
        lines.append(say(language, "Its subject: %(subject)s", subject=ticket.subject))
    if ticket.source:
        lines.append(say(language, "It asks us to read the log online."))
    if ticket.replace:
        lines.append(say(language, "It asks to replace all that was sent before."))
    return lines


def _choices(writer: LetterWriter, choices: Mapping[str, Claim], first: Sequence[str] = ()) -> list[str]:
    language, links = writer.language, list(first)
    for token, claim in choices.items():
        call = claim.call or ""
        label = {
            SenderRole.ACTIVATOR: say(language, "It is the log of the activator %(call)s:", call=call),
            SenderRole.LISTENER: say(language, "It is the log of the listener %(call)s:", call=call),
            SenderRole.HUNTER: say(language, "It is the log of the hunter %(call)s:", call=call),
        }[claim.role]
        links.append(writer.link(label, f"{call} {token}"))
    return (
        [say(language, "If one of these is right, you can press its link and send the message that opens."), *links]
        if links
        else []
    )


def question(writer: LetterWriter, ticket: Ticket, parcel: Parcel, choices: Mapping[str, Claim]) -> Letter:
    language, problems = writer.language, [*parcel.finding.problems, *parcel.sent.unread]
    named = [event for at, event in enumerate(writer.site.events) if at < _EVENTS_NAMED or event.is_permanent]
    events = [f"- {event.id}: {writer.title(event.id)}" for event in named]
    links = []
    if any(problem.kind in ("upload_fits_several_events", "upload_for_closed_event") for problem in problems):
        ask = "\n".join([say(language, "For which event is this log? Please reply with its name."), *events])
    elif not choices and (ticket.claims or any(problem.severity == "error" for problem in problems)):
        ask = say(language, "Please reply with a corrected log.")
    else:
        ask = say(
            language,
            "Whose log is this? If you are an activator, reply with the station's callsign. A listener writes SWL and "
            "their number, and a hunter writes HUNTER and their callsign. You need not attach the log again.",
        )
        label = say(language, "I am a listener, and will write my number in the message:")
        links = [writer.link(label, f"SWL {ticket.code}")]
    paragraphs = [say(language, "Nothing was stored."), problem_list(writer, problems), ask]
    paragraphs += _choices(writer, choices, links)
    return _letter(writer, say(language, "A question about your log"), paragraphs, ticket.code)


def unlisted(writer: LetterWriter, ticket: Ticket, parcel: Parcel, choices: Mapping[str, Claim]) -> Letter:
    language, call = writer.language, calls_of(ticket.claims)
    text = say(
        language,
        "%(call)s is not a station of “%(event)s”, so the log is not stored yet. We keep it. "
        "If the organiser adds the station, you need not send it again.",
        call=call,
        event=language.join(map(writer.title, parcel.finding.events), "or"),
    )
    other = say(language, "If the callsign is wrong, reply with a corrected log.")
    subject = say(language, "The log of %(call)s waits", call=call)
    return _letter(writer, subject, [text, other, *_choices(writer, choices)], ticket.code)


def _not_stored(writer: LetterWriter, paragraphs: list[str], code: str = "") -> Letter:
    return _letter(writer, say(writer.language, "No log was stored"), paragraphs, code)


def dropped(writer: LetterWriter, ticket: Ticket, why: str) -> Letter:
    language, call = writer.language, calls_of(ticket.claims)
    text = say(language, "As you asked, that log was not stored.")
    if why == "refused":
        text = say(language, "The organiser did not accept your log of %(call)s.", call=call)
    elif why == "expired":
        text = say(language, "The event takes no more logs, and %(call)s was not added to its stations.", call=call)
    return _not_stored(writer, [text])


def no_listeners(writer: LetterWriter, event_ids: Sequence[str]) -> Letter:
    language, events = writer.language, ", ".join(map(writer.title, event_ids))
    text = say(language, "Thank you for your log. Sorry, but %(event)s takes no logs of listeners.", event=events)
    return _not_stored(writer, [text])


def unreadable(
    writer: LetterWriter,
    code: str,
    problems: Sequence[Problem],
    is_activator: bool,
    is_known: bool,
    event: Event | None,
) -> tuple[Letter, dict[str, bytes]]:
    """Returns the letter, with an example of typed lines, and a blank table to attach."""
    language = writer.language
    day = f"{event.period[0]:%Y-%m-%d}" if event else "2026-05-10"
    station = next(iter(event.stations), "SP5ZZA") if event else "SP5ZZA"
    if is_activator:
        headings = say(language, "Date (YYYY-MM-DD),Time (UTC),Callsign,Band,Mode")
        blank, lines = f"{headings}\r\n".encode("utf-8-sig"), ["14:05 DL1ZZB 40m SSB", "14:12 OK1ZZC 20m CW"]
        legend = say(language, "Each line has the date, the time in UTC, the hunter's callsign, the band and the mode:")
    else:
        blank = blank_listener_log(language.code)
        lines = [f"14:05 40m SSB {station} DL1ZZB", f"14:12 20m CW {station} OK1ZZC"]
        legend = say(
            language, "Each line has the date, the time in UTC, the band, the mode, the station and whom it worked:"
        )
    paragraphs = [
        say(language, "No log could be read in your message. It is kept for the organiser to look at."),
        problem_list(writer, problems),
        say(language, "Please fill in the attached table and send it back. Or type the contacts into your reply."),
        "\n".join([legend, *(f"{day} {line}" for line in lines)]),
        "" if is_known else say(language, "Write your callsign or listener's number above the lines."),
    ]
    return _not_stored(writer, paragraphs, code), {"log.csv": blank}


def explanation(writer: LetterWriter, code: str, why: Why, stays: bool, megabytes: int) -> Letter:
    """Says why a message changed nothing."""
    language = writer.language
    if why == "language":
        text = say(language, "From now on, we write to you in this language.")
        return _letter(writer, say(language, "Your language"), [text], code)
    text = {
        "no log": say(language, "We found no log in your message. If you meant to send one, reply and attach it."),
        "remark": say(
            language,
            "Your message reads like a remark about contacts, so nothing was changed. To store a log, attach it, or "
            "type only its lines.",
        ),
        "too large": say(
            language,
            "Your message is larger than %(size)s MB, so it was not read. Please pack the log as a ZIP file, or export "
            "only the days of the event.",
            size=str(megabytes),
        ),
        "other address": say(
            language, "Nothing was changed. That link works only from the address to which we sent it."
        ),
        "done before": say(language, "That was done before, so nothing was changed."),
        "no right": say(language, "Nothing was changed. Only the organiser can change this log now."),
    }[why]
    person = say(language, "This is an automatic reply. Your message is kept for the organiser to read.")
    subject = say(language, "About your message")
    return _letter(writer, subject, [person if stays and writer.reader == "sender" else "", text], code)


def diploma(writer: LetterWriter, call: str, event_id: str, award: str, number: int) -> Letter:
    language, event = writer.language, writer.title(event_id)
    text = say(language, "Congratulations! The diploma of %(call)s is attached.", call=call)
    details = f"{event}\n{award}\n" + say(language, "Diploma number: %(number)s", number=str(number))
    return writer.letter(say(language, "Diploma for %(call)s: %(event)s", call=call, event=event), [text, details])
