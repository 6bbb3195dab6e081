"""Letters to activators, hunters and listeners."""

from collections.abc import Sequence

from site_builder.collecting.letters import parts
from site_builder.collecting.letters.pen import Pen
from site_builder.collecting.records import Grant
from site_builder.collecting.storing import Stored
from site_builder.mail.sending import Letter
from site_builder.problems import Problem
from site_builder.wording.phrases import say

_EVENTS_NAMED = 8
_IN_ENGLISH = 'For letters in English, reply with the word "English".'


def _next_time(pen: Pen, grant: Grant) -> list[str]:
    language = pen.language
    lines = [
        say(language, "To send more, reply to this message and attach the log. It goes in with no approval."),
        say(language, 'To replace all that you have sent, write "replace" as the first line and attach the whole log.'),
    ]
    if grant.role == "activator":
        lines.append(
            say(language, "If your log is online, you can reply with a link to it, and we will keep reading it.")
        )
    elif grant.role == "listener":
        lines.append(say(language, "If you earn a diploma, it will be sent to this address."))
    secret = say(language, "The code in the subject is your key for %(call)s. Do not share it.", call=grant.call)
    return ["\n".join(lines), secret, _IN_ENGLISH * (language.code != "en")]


def with_code(pen: Pen, grant: Grant, paragraphs: list[str]) -> Letter:
    subject = say(pen.language, "Log of %(call)s", call=grant.call)
    return pen.letter(subject, [*paragraphs, *_next_time(pen, grant)], grant.code)


def receipt(pen: Pen, grant: Grant, stored: Stored, unread: Sequence[Problem]) -> Letter:
    return with_code(pen, grant, parts.outcome(pen, stored, unread))


def logbook(pen: Pen, grant: Grant, news: str, kept: bool) -> Letter:
    how = say(pen.language, 'To end the reading of your online log, reply with "stop".')
    return with_code(pen, grant, [news, how if kept else say(pen.language, "This link or key was not saved.")])


def logbook_ended(pen: Pen, grant: Grant) -> Letter:
    return with_code(pen, grant, [say(pen.language, "Your online log is no longer read. Its contacts stay.")])


def waiting(pen: Pen, call: str, has_code: bool) -> Letter:
    language = pen.language
    paragraphs = [say(language, "Thank you. Your log waits for the organiser's approval. You will then get a receipt.")]
    if has_code:
        paragraphs.append(say(language, "A log that you send as a reply to your receipt does not have to wait."))
    return pen.letter(say(language, "The log of %(call)s waits for approval", call=call), paragraphs)


def refused(pen: Pen) -> Letter:
    language = pen.language
    return pen.letter(say(language, "Nothing was stored."), [say(language, "The organiser did not accept your log.")])


def no_listeners(pen: Pen, event_ids: Sequence[str]) -> Letter:
    language, events = pen.language, ", ".join(map(pen.title, event_ids))
    text = say(language, "Thank you for your log. Sorry, but %(event)s takes no logs of listeners.", event=events)
    return pen.letter(say(language, "Nothing was stored."), [text])


def question(pen: Pen, code: str, problems: Sequence[Problem], knows_sender: bool) -> Letter:
    language = pen.language
    if knows_sender:
        ask = say(language, "Please reply with a corrected log, or with the name of the event if that was not clear.")
    else:
        ask = say(
            language,
            "Whose log is this, and for which event? Please reply with your callsign or listener's number and the "
            "name of the event. Attach the log again only if you have corrected it.",
        )
    events = [f"- {event.id}: {pen.title(event.id)}" for event in pen.site.events[:_EVENTS_NAMED]]
    paragraphs = [say(language, "Nothing was stored."), parts.problem_list(pen, problems), ask, "\n".join(events)]
    return pen.letter(say(language, "A question about your log"), paragraphs, code)


def unreadable(pen: Pen, code: str, problems: Sequence[Problem]) -> Letter:
    language = pen.language
    text = say(language, "No log could be read in your message. It is kept for the organiser to look at.")
    return pen.letter(say(language, "Nothing was stored."), [text, parts.problem_list(pen, problems)], code)


def too_large(pen: Pen, code: str, megabytes: int) -> Letter:
    text = say(
        pen.language,
        "Your message is larger than %(size)s MB, so it was not read. Please pack the log as a ZIP file, or export "
        "only the days of the event.",
        size=str(megabytes),
    )
    return pen.letter(say(pen.language, "Nothing was stored."), [text], code)


def diploma(pen: Pen, call: str, event_id: str, award: str, number: int) -> Letter:
    language, event = pen.language, pen.title(event_id)
    text = say(language, "Congratulations! The diploma of %(call)s is attached.", call=call)
    details = f"{event}\n{award}\n" + say(language, "Diploma number: %(number)s", number=str(number))
    return pen.letter(say(language, "Diploma for %(call)s: %(event)s", call=call, event=event), [text, details])
