"""The paragraphs that say what became of a log, for its sender and for the organiser alike."""

from collections.abc import Mapping, Sequence
from typing import Any

from site_builder.config.languages import say
from site_builder.filing.file_logs import Receipt
from site_builder.filing.receipts import offset_text
from site_builder.filing.removing import Removal
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.mailed_logs import TYPED
from site_builder.intake.collecting.notes import Claim
from site_builder.intake.collecting.storing import Stored
from site_builder.intake.mail.sending import Letter
from site_builder.logs.store.changes import Changes
from site_builder.problems import Problem, printable
from site_builder.rules.wording.names import points_text, status_reason

_MOST_PROBLEMS = 40
_MOST_CHANGES = 20
_MOST_VERDICTS = 300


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


def _listed(writer: LetterWriter, heading: str, items: Sequence[object], most: int) -> str:
    lines = [printable(f"- {item}") for item in items[:most]]
    if rest := items[most:]:
        lines.append("- " + say(writer.language, "and %(count)s more", count=writer.language.number(len(rest))))
    return "\n".join([heading, *lines]) if lines else ""


def changes_to_earlier(writer: LetterWriter, changes: Changes) -> list[str]:
    language = writer.language
    elsewhere = say(language, "a day outside the event")
    corrected = [f"{each.before} → {each.after or elsewhere}" for each in changes.corrected]
    for minutes, count in changes.moved.items():
        offset = offset_text(minutes)
        corrected.insert(
            0, say(language, "Contacts whose time moved by %(offset)s h: %(count)s", offset=offset, count=str(count))
        )
    return [
        _listed(writer, say(language, "Corrected:"), corrected, _MOST_CHANGES),
        _listed(writer, say(language, "Removed:"), changes.taken_out, _MOST_CHANGES),
    ]


def _changes(writer: LetterWriter, changes: Changes) -> list[str]:
    stayed = say(writer.language, "These contacts of your earlier log are not in this one. They still count:")
    how = say(writer.language, 'To remove them, send the whole log again with the word "replace" alone on a line.')
    advice = f"{_listed(writer, stayed, changes.stayed, _MOST_CHANGES)}\n{how}" if changes.stayed else ""
    return [*changes_to_earlier(writer, changes), advice]


def problem_list(writer: LetterWriter, problems: Sequence[Problem]) -> str:
    language, lines = writer.language, []
    for problem in problems:
        words, path = problem.words(language, writer.reader), problem.path
        name = say(language, "Your message") if path == TYPED else path
        place = say(language, "%(file)s, line %(line)s", file=name, line=str(problem.line)) + ": "
        # A line of the site's own files means nothing to the sender.
        if path.partition("/")[0] in ("logs", "events"):
            place = ""
        lines.append(f"{place}{words.cause}; {words.fix}")
    return _listed(writer, say(language, "Problems:"), lines, _MOST_PROBLEMS)


def _line_verdicts(writer: LetterWriter, verdicts: Sequence[Any]) -> str:
    language, lines = writer.language, []
    for row in verdicts:
        verdict = status_reason(row.status, language)
        if row.status == "counted":
            verdict = say(language, "Confirmed, %(points)s", points=points_text(row.points, language))
        if row.status == "counted" and row.claimed:
            verdict = say(language, "Claimed, %(points)s", points=points_text(row.points, language))
        heard = " ".join(filter(None, (f"{row.time:%Y-%m-%d %H:%M}", row.band, row.mode, row.station, row.other)))
        lines.append(f"{verdict}: {heard}")
    confirmed = sum(row.status == "counted" for row in verdicts)
    numbers = {"count": language.number(confirmed), "all": language.number(len(verdicts))}
    text = _listed(writer, say(language, "Lines that count: %(count)s of %(all)s.", **numbers), lines, _MOST_VERDICTS)
    if any(row.status == "not_in_log" for row in verdicts):
        text += "\n" + say(language, "A line is checked again whenever the activator sends more of their log.")
    return text


def _award_verdict(writer: LetterWriter, row: Any) -> str:
    language = writer.language
    [award] = (each for each in writer.site.event(row.event).rules.awards if each.id == row.award)
    values = {"award": language.text(award.title), "points": language.number(row.points)}
    if row.is_earned:
        return say(language, "%(award)s: the diploma is earned. Points: %(points)s.", **values)
    if row.is_met:
        return say(language, "%(award)s: the diploma depends on the final places. Points: %(points)s.", **values)
    if row.points_missing:
        wanted = language.number(row.points_wanted)
        return say(language, "%(award)s: %(points)s of %(wanted)s points, no diploma yet.", wanted=wanted, **values)
    return say(language, "%(award)s: no diploma yet, because a condition is not met. Points: %(points)s.", **values)


def _undo_link(writer: LetterWriter, call: str | None, token: str) -> str:
    return writer.link(
        say(
            writer.language, "Was it the wrong file? To take it back, press this link and send the message that opens:"
        ),
        f"undo {call} {token}",
    )


def outcome(writer: LetterWriter, stored: Stored, unread: Sequence[Problem], undo_token: str) -> list[str]:
    language, attempt, verdicts = writer.language, stored.attempt, stored.verdicts
    if stored.too_late:
        return [say(language, "The deadline has passed, so nothing was changed. The earlier application still counts.")]
    headline = say(language, "The log is stored. The site will show it soon.")
    awards = "\n".join(_award_verdict(writer, row) for row in verdicts.awards)
    return [
        headline if attempt.receipt.filed else say(language, "Nothing was stored."),
        awards or (say(language, "No diploma yet.") if verdicts.lines else ""),
        counts(writer, attempt.receipt),
        *(paragraph for filed in attempt.receipt.filed for paragraph in _changes(writer, filed.changes)),
        _line_verdicts(writer, verdicts.lines),
        problem_list(writer, [*attempt.problems, *unread]),
        _undo_link(writer, attempt.claim.call, undo_token) if undo_token else "",
    ]


def undone(
    writer: LetterWriter, code: str, claim: Claim, done: Mapping[str, Removal], restored: bool, token: str
) -> Letter:
    language, call = writer.language, claim.call or ""
    lines = [
        f"{call}, {writer.title(event)}\n"
        + say(language, "Contacts that are stored now: %(count)s.", count=language.number(removal.left))
        for event, removal in done.items()
    ]
    if not any(removal.uploads for removal in done.values()):
        paragraphs = [say(language, "That was done before, so nothing was changed."), *lines]
    elif restored:
        paragraphs = [say(language, "The log is stored. The site will show it soon."), *lines]
        paragraphs.append(_undo_link(writer, call, token))
    else:
        paragraphs = [say(language, "That log is taken back. All is as if it had never come."), *lines]
        paragraphs.append(writer.link(say(language, "This link stores it again:"), f"restore {call} {token}"))
    return writer.letter(say(language, "Log of %(call)s", call=call), paragraphs, code)
