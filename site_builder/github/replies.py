"""What the Upload and Change workflows answer. An issue is public, and users' text stays text in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal
from urllib.parse import quote

from site_builder.changes.applying import ChangeReply, WordedProblem
from site_builder.config.languages import Language, say
from site_builder.github.forms import ISSUE, Answers
from site_builder.problems import Problem, printable
from site_builder.problems.messages import GAP, Reader

LONGEST_LINE = 500
Outcome = Literal["stored", "waiting", "refused", "failed"]
MOST_LINES = 40
_LONGEST_RULES = 30_000  # a comment holds 65,536 characters


def marked(phrase: str) -> str:
    """Marks a phrase for github.po. It is translated when it is sent."""
    return phrase


_HEADLINES: dict[Outcome, str] = {
    "stored": marked("Thank you, the log is stored. It is not on the site yet; that usually takes a few minutes."),
    "waiting": marked("Thank you. The log is waiting for the organiser's approval. You do not need to do anything."),
    "refused": marked("Nothing was stored. Fix what is listed here, then edit this issue or send the form again."),
    "failed": marked("The upload failed, but the log is not the cause. The organiser needs to look at it."),
}
_SEVERITIES = {"warning": marked("warning"), "error": marked("error")}
_SENTENCES = {
    "not allowed": marked(
        "Nothing was saved. Only people who may push to this repository can change the site, and someone else wrote "
        "or edited this issue. If the site is yours, sign in with the account that owns it and send the change again."
    ),
    "wrong code": marked(
        "Nothing was saved. Post the whole line from the last reply. If the issue has been edited since, send the "
        "change again from the organiser's page."
    ),
    "failed": marked(
        "Nothing was saved, but the change is not the cause. Solve the problem below, then send the change again."
    ),
    "saved": marked(
        "It will be on the site in a few minutes. Then reload the organiser's page before your next change."
    ),
    "refused": marked(
        "Correct it on the organiser's page and send it again. To add a picture, you can also edit this issue."
    ),
    "unconfirmed": marked("To save it, post this line as a comment. If you do not want it, close this issue."),
    "mailbox": marked(
        "The mailbox is being tested. If it works, you get a letter with your code in a few minutes. If none comes, "
        "open the test here, solve what it names, and run it again."
    ),
    "online": marked("The change is on the site now."),
    "rules": marked("The rules"),
    "removed": marked("This change named a hidden callsign, so its text was removed."),
    "hidden": marked(
        "This change names a hidden callsign, so its text was removed from this issue. The issue's edit history still"
        " shows it; an administrator can remove that with **Delete issue**. The callsign also stays in the "
        "repository's own files."
    ),
}


def plain(text: object) -> str:
    """Escapes text so that it stays text: no markup, no mention of an account and no link to an issue."""
    escaped = re.sub(r"[\\`*_\[\]<>|~&$!#]", r"\\\g<0>", printable(str(text))[:LONGEST_LINE])
    return re.sub(r"[@#]|:(?=//)|\bwww", "\\g<0>\u200b", escaped)


def bullets(items: Iterable[object], most: int) -> str:
    lines = [f"- {plain(item)}" for item in items]
    if len(lines) > most:
        lines[most:] = [f"- … (+{len(lines) - most})"]
    return "\n".join(lines)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *([plain(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def problem_lines(problems: Iterable[Problem], language: Language, reader: Reader) -> Iterator[str]:
    for problem in problems:
        words = "; ".join(problem.words(language, reader))
        # A line of the site's own files means nothing to the sender.
        if problem.path == ISSUE or (reader == "sender" and problem.path.partition("/")[0] in ("logs", "events")):
            yield words
        else:
            yield f"{problem.path}:{problem.line}: {say(language, _SEVERITIES[problem.severity])}: {words}"


def upload_reply(outcome: Outcome, language: Language, lines: Iterable[str], problems: Iterable[Problem]) -> str:
    found = problem_lines(problems, language, "organiser" if outcome == "failed" else "sender")
    return f"**{say(language, _HEADLINES[outcome])}**\n\n{bullets([*lines, *found], MOST_LINES)}".strip()


def approval_note(answers: Answers, languages: Sequence[Language]) -> str:
    if answers.replace:
        phrase = marked("Organiser: to **replace** the log of %(call)s, post this line as a comment.")
    else:
        phrase = marked("Organiser: to add this to the log of %(call)s, post this line as a comment.")
    requests = [say(language, phrase, call=answers.sender.call or "") for language in languages]
    return "\n\n".join([*requests, f"```\n/approve {answers.code}\n```"])


def sentence(name: str, language: Language) -> str:
    return say(language, _SENTENCES[name])


def result_links(reply: ChangeReply) -> list[str]:
    return [f"<{quote(link, safe=':/%')}>" for link in reply.links]


def _worded_line(problem: WordedProblem, language: Language) -> str:
    """Names a setting by its label. Only what no form has is named by its file."""
    words = f"{problem.cause}; {problem.fix}"
    if problem.place == ISSUE:
        return words
    severity = say(language, _SEVERITIES[problem.severity])
    if problem.label:
        return f"{severity}: {problem.label}: {words}"
    return f"{problem.place}:{problem.line}: {severity}: {words}"


def _field_links(reply: ChangeReply, page: str, hidden: re.Pattern[str] | None) -> str:
    """Links to the fields of a refused change on the organiser's page, whose browser still has the edits."""
    links = dict.fromkeys(
        f"[{plain(each.label)}]({quote(page, safe=':/%')}#/field/{quote(each.place, '')}/{quote(each.pointer, '')})"
        for each in reply.worded
        if each.label and not (hidden and hidden.search(each.place + each.pointer))
    )
    return " · ".join(list(links)[:MOST_LINES])


def reply_text(
    reply: ChangeReply, code: str, hidden: re.Pattern[str] | None, language: Language, page: str = ""
) -> str:
    """Words a reply to a change. `page` is the address of the organiser's page."""
    lines = [_worded_line(each, language) for each in reply.worded]
    problems = [hidden.sub(GAP, line) if hidden else line for line in lines]
    parts = [f"**{plain(reply.headline)}**", bullets([*reply.effects, *problems], MOST_LINES)]
    parts += [sentence(reply.state, language)] if reply.state in _SENTENCES else []
    if reply.state == "refused" and page:
        parts.append(_field_links(reply, page, hidden))
    if reply.state == "unconfirmed":
        parts.append(f"```\n/withdraw {reply.withdrawn} {code}\n```")
    if reply.state == "saved":
        parts += result_links(reply)
    rules = "\n\n".join(_rules(reply, language))
    parts.append(rules if len(rules) <= _LONGEST_RULES else rules[:_LONGEST_RULES].rpartition("\n")[0] + f"\n\n{GAP}")
    return "\n\n".join(filter(None, parts))


def _rules(reply: ChangeReply, language: Language) -> Iterator[str]:
    for event in reply.rules:
        yield f"### {sentence('rules', language)}: {plain(event.title)}"
        for section in event.sections:
            yield f"**{plain(section.title)}**"
            yield bullets(section.sentences, MOST_LINES)
