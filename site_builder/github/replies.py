"""What the Upload workflow answers."""

import re
from collections.abc import Iterable
from typing import Literal

from site_builder.github.escaping import bullets
from site_builder.github.upload_form import ISSUE, Answers
from site_builder.problems import Problem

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
