"""Problems of logs in the reader's language.

The readers word a problem in English, and so the terminal shows it. Here the finished text is matched against the
phrases of locales/<language>/problems.po. In those, %(cause)s and %(fix)s stand for another such phrase, a placeholder
that ends in "text" for any words, and every other for one word.
"""

import re
from dataclasses import replace
from functools import cache

from site_builder.config.languages import Language
from site_builder.problems import Problem

CONTEXT = "problem"
_NESTED = ("cause", "fix")
_PLACEHOLDER = re.compile(r"%\((\w+)\)s")
# Whoever mails a log has no command line.
BY_MAIL = {
    "name the station with --station CALL, or a listener with --listener ID": "reply with the station's callsign",
    "name the station, with --station CALL": "reply with the station's callsign",
    "name the event, with --event ID": "reply with the name of the event",
    "for a listener's own log, use --listener ID": "send a listener's log with the listener's number in the subject",
    "list it under [stations] or [[credit]] the log in corrections.toml, then add it again": (
        "check the station's callsign in the log, or ask the organiser to add the station"
    ),
    "check the dates in the log and in event.toml": "check the dates in the log",
    "check the dates in the log and in event.toml, and the stations heard": "check the dates and the stations heard",
}


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    parts = _PLACEHOLDER.split(phrase)
    parts[::2] = map(re.escape, parts[::2])
    parts[1::2] = [f"(?P<{name}>{'.*?' if name.endswith((*_NESTED, 'text')) else '[^ ]+'})" for name in parts[1::2]]
    return re.compile("".join(parts), re.DOTALL)


def translation_of(text: str, language: Language) -> str | None:
    """Of a cause or a fix. None if the language has none for the whole of it."""
    if (known := getattr(text, "translations", {}).get(language.code)) is not None:
        return str(known)
    if (CONTEXT, text) in language.phrases:
        return language.pgettext(CONTEXT, text)
    for phrase in (phrase for context, phrase in language.phrases if context == CONTEXT and "%(" in phrase):
        if found := _pattern(phrase).fullmatch(text):
            values = {k: translation_of(v, language) if k in _NESTED else v for k, v in found.groupdict().items()}
            if None not in values.values():
                return language.pgettext(CONTEXT, phrase) % values
    return None


def translated(problem: Problem, language: Language, by_mail: bool = False) -> Problem:
    """What has no translation stays English."""
    if problem.kind:
        cause, fix = problem.words(language, "sender")
        return replace(problem, cause=cause, mend=fix)
    fix = BY_MAIL.get(problem.mend, problem.mend) if by_mail else problem.mend
    cause = translation_of(problem.cause, language) or problem.cause
    return replace(problem, cause=cause, mend=translation_of(fix, language) or fix)
