"""Paragraphs that several letters share."""

from collections.abc import Sequence
from typing import Any

from site_builder.collecting.letters.pen import Pen
from site_builder.collecting.reading.mailed_logs import TYPED
from site_builder.collecting.storing import Stored
from site_builder.filing.file_logs import Receipt
from site_builder.problems import Problem, printable
from site_builder.wording.log_problems import translated
from site_builder.wording.names import points_text, status_reason
from site_builder.wording.phrases import say

_MOST_PROBLEMS = 40
_MOST_VERDICTS = 300


def counts(pen: Pen, receipt: Receipt) -> str:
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


def problem_list(pen: Pen, problems: Sequence[Problem]) -> str:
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


def verdict_list(pen: Pen, verdicts: Sequence[Any]) -> str:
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


def outcome(pen: Pen, stored: Stored, unread: Sequence[Problem]) -> list[str]:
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
