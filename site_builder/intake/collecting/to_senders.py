"""Letters to activators, hunters and listeners, and the paragraphs that the organiser's letters share."""

from collections.abc import Sequence
from typing import Any

from site_builder.config.languages import say
from site_builder.filing.file_logs import Receipt
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.mailed_logs import TYPED
from site_builder.intake.collecting.notes import Grant
from site_builder.intake.collecting.storing import Stored
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problem, printable
from site_builder.rules.wording.names import points_text, status_reason

_MOST_PROBLEMS = 40
_MOST_VERDICTS = 300
_EVENTS_NAMED = 8
_IN_ENGLISH = 'For letters in English, reply with the word "English".'


def counts(writer: LetterWriter, receipt: Receipt) -> str:
    language, lines = writer.language, []
    for filed in receipt.filed:
        numbers = {"contacts": language.number(filed.contacts), "new": language.number(filed.new)}
        line = say(language, "Contacts: %(contacts)s. New: %(new)s.", **numbers)
        if filed.removed:
            line += " " + say(language, "Removed: %(count)s.", count=language.number(filed.removed))
        if filed.of_others:
            kept = language.number(filed.of_others)
            line += " " + say(language, "Kept from other operators or senders: %(count)s.", count=kept)
        lines.append(f"{filed.station}, {writer.title(filed.event)}\n{line}")
    if receipt.filed and receipt.left_out:
        count = language.number(receipt.left_out)
        lines.append(say(language, "Left out (other days, other stations or a problem): %(count)s.", count=count))
    return "\n".join(lines)


def problem_list(writer: LetterWriter, problems: Sequence[Problem]) -> str:
    language, lines = writer.language, []
    for problem in problems[:_MOST_PROBLEMS]:
        words, path = problem.words(language, writer.reader), problem.path
        name = say(language, "Your message") if path == TYPED else path
        place = say(language, "%(file)s, line %(line)s", file=name, line=str(problem.line)) + ": "
        # A line of the site's own files means nothing to the sender.
        if path.startswith(("logs/", "events")):
            place = ""
        lines.append(printable(f"- {place}{words.cause}; {words.fix}"))
    if rest := problems[_MOST_PROBLEMS:]:
        lines.append("- " + say(language, "Further problems: %(count)s.", count=language.number(len(rest))))
    return "\n".join([say(language, "Problems:"), *lines]) if lines else ""


def verdict_list(writer: LetterWriter, verdicts: Sequence[Any]) -> str:
    language, lines = writer.language, []
    for row in verdicts[:_MOST_VERDICTS]:
        verdict = status_reason(row.status, language)
        if row.status == "counted":
            verdict = say(language, "Confirmed, %(points)s", points=points_text(row.points, language))
        if row.status == "counted" and row.claimed:
            verdict = say(language, "Claimed, %(points)s", points=points_text(row.points, language))
        heard = " ".join(filter(None, (f"{row.time:%Y-%m-%d %H:%M}", row.band, row.mode, row.station, row.other)))
        lines.append(f"- {verdict}: {heard}")
    if any(row.status == "not_in_log" for row in verdicts):
        lines.append(say(language, "A line is checked again whenever the activator sends more of their log."))
    confirmed = sum(row.status == "counted" for row in verdicts)
    numbers = {"count": language.number(confirmed), "all": language.number(len(verdicts))}
    return "\n".join([say(language, "Lines that count: %(count)s of %(all)s.", **numbers), *lines]) if lines else ""


def outcome(writer: LetterWriter, stored: Stored, unread: Sequence[Problem]) -> list[str]:
    language, attempt = writer.language, stored.attempt
    if stored.too_late:
        return [say(language, "The deadline has passed, so nothing was changed. The earlier application still counts.")]
    headline = say(language, "The log is stored. The site will show it soon.")
    return [
        headline if attempt.receipt.filed else say(language, "Nothing was stored."),
        counts(writer, attempt.receipt),
        verdict_list(writer, stored.verdicts),
        problem_list(writer, [*attempt.problems, *unread]),
    ]


def _next_time(writer: LetterWriter, grant: Grant) -> list[str]:
    language = writer.language
    lines = [
        say(language, "To send more, reply to this message and attach the log. It goes in with no approval."),
        say(language, 'To replace all that you have sent, write "replace" as the first line and attach the whole log.'),
    ]
    if grant.role is SenderRole.ACTIVATOR:
        lines.append(
            say(language, "If your log is online, you can reply with a link to it, and we will keep reading it.")
        )
    elif grant.role is SenderRole.LISTENER:
        lines.append(say(language, "If you earn a diploma, it will be sent to this address."))
    secret = say(language, "The code in the subject is your key for %(call)s. Do not share it.", call=grant.call)
    return ["\n".join(lines), secret, "" if language.code == "en" else _IN_ENGLISH]


def with_code(writer: LetterWriter, grant: Grant, paragraphs: list[str]) -> Letter:
    subject = say(writer.language, "Log of %(call)s", call=grant.call)
    return writer.letter(subject, [*paragraphs, *_next_time(writer, grant)], grant.code)


def receipt(writer: LetterWriter, grant: Grant, stored: Stored, unread: Sequence[Problem]) -> Letter:
    return with_code(writer, grant, outcome(writer, stored, unread))


def logbook(writer: LetterWriter, grant: Grant, news: str, kept: bool) -> Letter:
    how = say(writer.language, 'To end the reading of your online log, reply with "stop".')
    return with_code(writer, grant, [news, how if kept else say(writer.language, "This link or key was not saved.")])


def logbook_ended(writer: LetterWriter, grant: Grant) -> Letter:
    return with_code(writer, grant, [say(writer.language, "Your online log is no longer read. Its contacts stay.")])


def waiting(writer: LetterWriter, call: str, has_code: bool) -> Letter:
    language = writer.language
    paragraphs = [say(language, "Thank you. Your log waits for the organiser's approval. You will then get a receipt.")]
    if has_code:
        paragraphs.append(say(language, "A log that you send as a reply to your receipt does not have to wait."))
    return writer.letter(say(language, "The log of %(call)s waits for approval", call=call), paragraphs)


def refused(writer: LetterWriter) -> Letter:
    language = writer.language
    return writer.letter(
        say(language, "Nothing was stored."), [say(language, "The organiser did not accept your log.")]
    )


def no_listeners(writer: LetterWriter, event_ids: Sequence[str]) -> Letter:
    language, events = writer.language, ", ".join(map(writer.title, event_ids))
    text = say(language, "Thank you for your log. Sorry, but %(event)s takes no logs of listeners.", event=events)
    return writer.letter(say(language, "Nothing was stored."), [text])


def question(writer: LetterWriter, code: str, problems: Sequence[Problem], knows_sender: bool) -> Letter:
    language = writer.language
    if knows_sender:
        ask = say(language, "Please reply with a corrected log, or with the name of the event if that was not clear.")
    else:
        ask = say(
            language,
            "Whose log is this, and for which event? Please reply with your callsign or listener's number and the "
            "name of the event. Attach the log again only if you have corrected it.",
        )
    events = [f"- {event.id}: {writer.title(event.id)}" for event in writer.site.events[:_EVENTS_NAMED]]
    paragraphs = [say(language, "Nothing was stored."), problem_list(writer, problems), ask, "\n".join(events)]
    return writer.letter(say(language, "A question about your log"), paragraphs, code)


def unreadable(writer: LetterWriter, code: str, problems: Sequence[Problem]) -> Letter:
    language = writer.language
    text = say(language, "No log could be read in your message. It is kept for the organiser to look at.")
    return writer.letter(say(language, "Nothing was stored."), [text, problem_list(writer, problems)], code)


def too_large(writer: LetterWriter, code: str, megabytes: int) -> Letter:
    text = say(
        writer.language,
        "Your message is larger than %(size)s MB, so it was not read. Please pack the log as a ZIP file, or export "
        "only the days of the event.",
        size=str(megabytes),
    )
    return writer.letter(say(writer.language, "Nothing was stored."), [text], code)


def diploma(writer: LetterWriter, call: str, event_id: str, award: str, number: int) -> Letter:
    language, event = writer.language, writer.title(event_id)
    text = say(language, "Congratulations! The diploma of %(call)s is attached.", call=call)
    details = f"{event}\n{award}\n" + say(language, "Diploma number: %(number)s", number=str(number))
    return writer.letter(say(language, "Diploma for %(call)s: %(event)s", call=call, event=event), [text, details])
