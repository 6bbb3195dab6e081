"""What the Upload and Change workflows answer. An issue is public, and users' text stays text in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal
from urllib.parse import quote

from site_builder.changes.applying import ChangeReply
from site_builder.github.forms import ISSUE, Answers
from site_builder.problems import Problem, printable
from site_builder.standings.public.censor import GAP

LONGEST_LINE = 500
Outcome = Literal["stored", "waiting", "refused", "failed"]
MOST_LINES = 40

_HEADLINES: dict[Outcome, tuple[str, str]] = {
    "stored": (
        "Thank you, the log is stored. It is not on the site yet; that usually takes a few minutes.",
        "Dziękujemy, log został zapisany. Nie ma go jeszcze na stronie; zwykle trwa to kilka minut.",
    ),
    "waiting": (
        "Thank you. The log is waiting for the organiser's approval. You do not need to do anything.",
        "Dziękujemy. Log czeka na zatwierdzenie przez organizatora; nie musisz nic więcej robić.",
    ),
    "refused": (
        "Nothing was stored. Fix what is listed here, then edit this issue or send the form again.",
        "Nic nie zapisano. Popraw to, co wymieniono poniżej, a potem edytuj zgłoszenie albo wyślij formularz ponownie.",
    ),
    "failed": (
        "The upload failed, but the log is not the cause. The organiser needs to look at it.",
        "Nie udało się dokończyć, choć nie z winy logu. Musi się tym zająć organizator.",
    ),
}
_LONGEST_RULES = 30_000  # a comment holds 65,536 characters
_SENTENCES = {
    "not allowed": (
        "Nothing was saved. Only people who may push to this repository can change the site, and someone else wrote "
        "or edited this issue. If the site is yours, sign in with the account that owns it and send the change again.",
        "Nic nie zapisano. Stronę mogą zmieniać tylko osoby z prawem zapisu w tym repozytorium, a to zgłoszenie "
        "napisał lub edytował ktoś inny. Jeśli to Twoja strona, zaloguj się na konto właściciela i wyślij zmianę "
        "ponownie.",
    ),
    "wrong code": (
        "Nothing was saved. Post the whole line from the last reply. If the issue has been edited since, send the "
        "change again from the organiser's page.",
        "Nic nie zapisano. Wyślij cały wiersz z ostatniej odpowiedzi. Jeśli zgłoszenie było od tego czasu edytowane, "
        "wyślij zmianę ponownie ze strony organizatora.",
    ),
    "failed": (
        "Nothing was saved, but the change is not the cause. Solve the problem below, then send the change again.",
        "Nic nie zapisano, choć nie z winy zmiany. Usuń poniższy problem, a potem wyślij zmianę ponownie.",
    ),
    "saved": (
        "It will be on the site in a few minutes. Then reload the organiser's page before your next change.",
        "Pojawi się na stronie za kilka minut. Potem, przed kolejną zmianą, odśwież stronę organizatora.",
    ),
    "refused": (
        "Correct it on the organiser's page and send it again. To add a picture, you can also edit this issue.",
        "Popraw zmianę na stronie organizatora i wyślij ją ponownie. Obraz możesz też dodać, edytując to zgłoszenie.",
    ),
    "unconfirmed": (
        "To save it, post this line as a comment. If you do not want it, close this issue.",
        "Aby ją zapisać, wyślij ten wiersz jako komentarz. Jeśli jej nie chcesz, zamknij to zgłoszenie.",
    ),
    "online": ("The change is on the site now.", "Zmiana jest już na stronie."),
    "rules": ("The rules", "Regulamin"),
    "removed": (
        "This change named a hidden callsign, so its text was removed.",
        "Ta zmiana wymieniała ukryty znak, więc jej treść usunięto.",
    ),
    "hidden": (
        "This change names a hidden callsign, so its text was removed from this issue. The issue's edit history "
        "still shows it; an administrator can remove that with **Delete issue**. The callsign also stays in the "
        "repository's own files.",
        "Ta zmiana wymienia ukryty znak, więc jej treść usunięto ze zgłoszenia. Widać ją jeszcze w historii edycji; "
        "administrator może ją usunąć przez **Delete issue**. Znak pozostaje też w plikach repozytorium.",
    ),
}


def plain(text: object) -> str:
    """It stays text: no markup, no mention of an account and no link to an issue."""
    escaped = re.sub(r"[\\`*_\[\]<>|~&$!#]", r"\\\g<0>", printable(str(text))[:LONGEST_LINE])
    return re.sub(r"[@#]|:(?=//)|\bwww", "\\g<0>\u200b", escaped)


def bullets(items: Iterable[object], most: int) -> str:
    lines = [f"- {plain(item)}" for item in items]
    return "\n".join(lines[:most] + [f"- and {len(lines) - most} more"] * (len(lines) > most))


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *([plain(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def problem_line(problem: Problem) -> str:
    return f"{problem.cause}; {problem.mend}" if problem.path == ISSUE else str(problem)


def reply(outcome: Outcome, polish: bool, lines: Iterable[str], problems: Iterable[Problem], note: str = "") -> str:
    # The form has fields where the command line has options.
    found = [re.sub(r", with --event ID$", " in the form", problem_line(each)) for each in problems]
    headlines = [f"**{text}**" for text in _HEADLINES[outcome][: 1 + polish]]
    return "\n\n".join(filter(None, [*headlines, bullets([*lines, *found], MOST_LINES), note]))


def approval_note(answers: Answers) -> str:
    what = "**replace** the log of" if answers.replace else "add this to the log of"
    line = f"/approve {answers.code}"
    return f"Organiser: to {what} {answers.sender.call}, post this line as a comment.\n\n```\n{line}\n```"


def sentence(name: str, polish: bool) -> str:
    return _SENTENCES[name][polish]


def result_links(reply: ChangeReply) -> list[str]:
    return [f"<{quote(link, safe=':/%')}>" for link in reply.links]


def reply_text(reply: ChangeReply, code: str, hidden: re.Pattern[str] | None, polish: bool) -> str:
    problems = [hidden.sub(GAP, line) if hidden else line for line in map(problem_line, reply.problems)]
    parts = [f"**{plain(reply.headline)}**", bullets([*reply.effects, *problems], MOST_LINES)]
    parts += [sentence(reply.state, polish)] if reply.state in _SENTENCES else []
    if reply.state == "unconfirmed":
        parts.append(f"```\n/withdraw {reply.withdrawn} {code}\n```")
    if reply.state == "saved":
        parts += result_links(reply)
    rules = "\n\n".join(_rules(reply, polish))
    parts.append(rules if len(rules) <= _LONGEST_RULES else rules[:_LONGEST_RULES].rpartition("\n")[0] + f"\n\n{GAP}")
    return "\n\n".join(filter(None, parts))


def _rules(reply: ChangeReply, polish: bool) -> Iterator[str]:
    for event in reply.rules:
        yield f"### {sentence('rules', polish)}: {plain(event.title)}"
        for section in event.sections:
            yield f"**{plain(section.title)}**"
            yield bullets(section.sentences, MOST_LINES)
