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
from site_builder.problems import Problem, printable
from site_builder.rules.wording.log_problems import translated
from site_builder.rules.wording.names import points_text, status_reason

_MOST_PROBLEMS = 40
_MOST_VERDICTS = 300
_EVENTS_NAMED = 8
_IN_ENGLISH = 'For letters in English, reply with the word "English".'


def counts(pen: LetterWriter, receipt: Receipt) -> str:
    language, lines = pen.language, []
    for filed in receipt.filed:
        numbers = {"contacts": language.number(filed.contacts), "new": language.number(filed.new)}
        line = say(language, "Contacts: %(contacts)s. New: %(new)s.", **numbers)
        if filed.removed:
            line += " " + say(language, "Removed: %(count)s.", count=language.number(filed.removed))
        if filed.of_others:
            kept = language.number(filed.of_others)
            line += " " + say(language, "Kept from other operators or senders: %(count)s.", count=kept)
        lines.append(f"{filed.station}, {pen.title(filed.event)}\n{line}")
    if receipt.filed and receipt.left_out:
        count = language.number(receipt.left_out)
        lines.append(say(language, "Left out (other days, other stations or a problem): %(count)s.", count=count))
    return "\n".join(lines)


def problem_list(pen: LetterWriter, problems: Sequence[Problem]) -> str:
    language, lines = pen.language, []
    for problem in problems[:_MOST_PROBLEMS]:
        words, path = translated(problem, language, by_mail=True), problem.path
        name = say(language, "Your message") if path == TYPED else path
        place = say(language, "%(file)s, line %(line)s", file=name, line=str(problem.line)) + ": "
        # A line of the site's own files means nothing to the sender.
        own_file = not path.startswith(("logs/", "events"))
        lines.append(printable(f"- {place * own_file}{words.cause}; {words.mend}"))
    if rest := problems[_MOST_PROBLEMS:]:
        lines.append("- " + say(language, "Further problems: %(count)s.", count=language.number(len(rest))))
    return "\n".join([say(language, "Problems:"), *lines]) if lines else ""


def verdict_list(pen: LetterWriter, verdicts: Sequence[Any]) -> str:
    language, lines = pen.language, []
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


def outcome(pen: LetterWriter, stored: Stored, unread: Sequence[Problem]) -> list[str]:
    language, trial = pen.language, stored.trial
    if stored.too_late:
        return [say(language, "The deadline has passed, so nothing was changed. The earlier application still counts.")]
    headline = say(language, "The log is stored. The site will show it soon.")
    return [
        headline if trial.receipt.filed else say(language, "Nothing was stored."),
        counts(pen, trial.receipt),
        verdict_list(pen, stored.verdicts),
        problem_list(pen, [*trial.problems, *unread]),
    ]


def _next_time(pen: LetterWriter, grant: Grant) -> list[str]:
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


def with_code(pen: LetterWriter, grant: Grant, paragraphs: list[str]) -> Letter:
    subject = say(pen.language, "Log of %(call)s", call=grant.call)
    return pen.letter(subject, [*paragraphs, *_next_time(pen, grant)], grant.code)


def receipt(pen: LetterWriter, grant: Grant, stored: Stored, unread: Sequence[Problem]) -> Letter:
    return with_code(pen, grant, outcome(pen, stored, unread))


def logbook(pen: LetterWriter, grant: Grant, news: str, kept: bool) -> Letter:
    how = say(pen.language, 'To end the reading of your online log, reply with "stop".')
    return with_code(pen, grant, [news, how if kept else say(pen.language, "This link or key was not saved.")])


def logbook_ended(pen: LetterWriter, grant: Grant) -> Letter:
    return with_code(pen, grant, [say(pen.language, "Your online log is no longer read. Its contacts stay.")])


def waiting(pen: LetterWriter, call: str, has_code: bool) -> Letter:
    language = pen.language
    paragraphs = [say(language, "Thank you. Your log waits for the organiser's approval. You will then get a receipt.")]
    if has_code:
        paragraphs.append(say(language, "A log that you send as a reply to your receipt does not have to wait."))
    return pen.letter(say(language, "The log of %(call)s waits for approval", call=call), paragraphs)


def refused(pen: LetterWriter) -> Letter:
    language = pen.language
    return pen.letter(say(language, "Nothing was stored."), [say(language, "The organiser did not accept your log.")])


def no_listeners(pen: LetterWriter, event_ids: Sequence[str]) -> Letter:
    language, events = pen.language, ", ".join(map(pen.title, event_ids))
    text = say(language, "Thank you for your log. Sorry, but %(event)s takes no logs of listeners.", event=events)
    return pen.letter(say(language, "Nothing was stored."), [text])


def question(pen: LetterWriter, code: str, problems: Sequence[Problem], knows_sender: bool) -> Letter:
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
    paragraphs = [say(language, "Nothing was stored."), problem_list(pen, problems), ask, "\n".join(events)]
    return pen.letter(say(language, "A question about your log"), paragraphs, code)


def unreadable(pen: LetterWriter, code: str, problems: Sequence[Problem]) -> Letter:
    language = pen.language
    text = say(language, "No log could be read in your message. It is kept for the organiser to look at.")
    return pen.letter(say(language, "Nothing was stored."), [text, problem_list(pen, problems)], code)


def too_large(pen: LetterWriter, code: str, megabytes: int) -> Letter:
    text = say(
        pen.language,
        "Your message is larger than %(size)s MB, so it was not read. Please pack the log as a ZIP file, or export "
        "only the days of the event.",
        size=str(megabytes),
    )
    return pen.letter(say(pen.language, "Nothing was stored."), [text], code)


def diploma(pen: LetterWriter, call: str, event_id: str, award: str, number: int) -> Letter:
    language, event = pen.language, pen.title(event_id)
    text = say(language, "Congratulations! The diploma of %(call)s is attached.", call=call)
    details = f"{event}\n{award}\n" + say(language, "Diploma number: %(number)s", number=str(number))
    return pen.letter(say(language, "Diploma for %(call)s: %(event)s", call=call, event=event), [text, details])
