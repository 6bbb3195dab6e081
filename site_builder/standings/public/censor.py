"""Takes whatever the site does not publish out of text that passes through no view: names, warnings and stories."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

from site_builder.config.corrections import Corrections
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.config.toml_file import values_in
from site_builder.problems import Problem, Problems, printable
from site_builder.problems.messages import GAP, Reader
from site_builder.radio.bands import BANDS
from site_builder.radio.modes import MODES
from site_builder.rules.wording.titles import with_titles
from site_builder.support import database

_WORD = re.compile(r"[^\W_]+")
_JOINED_WORDS = re.compile(r"[^\W_]+(?:-[^\W_]+)*")
_LIKE_A_CALLSIGN = re.compile(r"(?i:[^\W\d]\d+[^\W\d])|^[A-Z]+\d+$|^\d[A-Z]+\d+$")
_HARMLESS = {"REG1TEST", *MODES, *map(str.upper, BANDS)}
_TEXT_KEYS = {"title", "summary", "groups", "station_notes", "note", "issuer", "text"}


def hidden_pattern(site: Site, event: Event | None) -> re.Pattern[str]:
    """Hidden callsigns as people type them, but not a station of the event, nor the start of a longer callsign."""
    calls = sorted(set(site.settings.hidden) - set(event.stations if event else ()), key=len, reverse=True)
    spellings = "|".join(re.escape(call).replace(r"\-", "[-_ ]?").replace("0", "[0Ø]") for call in calls)
    # SP5ZZAlog and SP5ZZA2 hold SP5ZZA, but SP5ZZAB does not, nor does NL-5551 hold NL-555.
    return re.compile(f"(?:{spellings or '(?!)'})(?!(?-i:[A-Z]{{1,2}})(?![A-Z])|(?<=[0-9])[0-9])", re.IGNORECASE)


class Translated(str):
    """English text that knows its translations."""

    translations: dict[str, str]
    """By language code, where they differ from the English."""

    @classmethod
    def of(cls, english: str, translations: dict[str, str]) -> "Translated":
        text = cls(english)
        text.translations = {code: each for code, each in translations.items() if each != english}
        return text


class Censor:
    """Censors text that comes from one event's logs, and so passes through no view."""

    def __init__(self, site: Site, event: Event, public: database.Reader) -> None:
        self._site, self._event = site, event
        self._public = public
        self._hidden = set(site.settings.hidden)
        self._hidden_call = hidden_pattern(site, event)
        self._known = _HARMLESS | set(event.stations) | set(_WORD.findall(event.id.upper()))

    def hides(self, callsign: str) -> bool:
        return callsign in self._hidden

    def shows(self, callsign: str) -> bool:
        """Says whether it is one of the event's stations, or has a published result."""
        return callsign.upper() in self._event.stations or callsign.upper() in self._published

    def text(self, text: str) -> str:
        """Takes out hidden callsigns, and any other that has no result in the event."""
        return _JOINED_WORDS.sub(self._public_part, self._hidden_call.sub(GAP, printable(text)))

    def _public_part(self, joined: re.Match[str]) -> str:
        if "-" in joined[0] and self.shows(joined[0]):  # a listener's number, like SP9-1234
            return joined[0]
        return _WORD.sub(lambda word: word[0] if self._is_public(word[0]) else GAP, joined[0])

    def words(self, problem: Problem, reader: Reader, languages: list[Language]) -> tuple[Translated, Translated]:
        """Words a problem's cause and fix for a page that anyone can open."""
        cause, fix = problem.words(None, reader, self.text)
        worded = {
            each.code: with_titles(problem, self._site, each).words(each, reader, self.text) for each in languages
        }
        return (
            Translated.of(cause, {code: words.cause for code, words in worded.items()}),
            Translated.of(fix, {code: words.fix for code, words in worded.items()}),
        )

    @cached_property
    def _published(self) -> set[str]:
        return set(self._public.column("select callsign from public_results where event = ?", self._event.id))

    def _is_public(self, word: str) -> bool:
        return not _LIKE_A_CALLSIGN.search(word) or word.upper() in self._known or word.upper() in self._published


def with_public_reasons(site: Site) -> Site:
    """Takes hidden callsigns out of corrections' reasons, which are shown to everyone whom they touch."""
    if not site.settings.hidden:
        return site
    return replace(site, events=[_censored(event, hidden_pattern(site, event)) for event in site.events])


def _censored(event: Event, hidden: re.Pattern[str]) -> Event:
    kinds: dict[str, list[object]] = {kind: [] for kind in Corrections.model_fields}
    for kind, _, correction in event.corrections.rows():
        text = correction.reason
        reason = hidden.sub(GAP, text) if isinstance(text, str) else {k: hidden.sub(GAP, v) for k, v in text.items()}
        kinds[kind].append(correction.model_copy(update={"reason": reason}))
    return replace(event, corrections=event.corrections.model_copy(update=kinds))


def warn_of_hidden_in_texts(site: Site, problems: Problems) -> None:
    """Warns of hidden callsigns in stories, free pages, titles and notes, which are published as they are written."""
    if not site.settings.hidden:
        return
    for event, folder in [(None, site.root / "content"), *((event, event.folder) for event in site.events)]:
        hidden = hidden_pattern(site, event)
        for path in filter(lambda path: path.is_file(), folder.rglob("*.md")):
            lines = path.read_bytes().replace(b"\0", b"").decode(errors="replace").splitlines()
            found = [number for number, line in enumerate(lines, 1) if hidden.search(line)]
            problems.add_repeated(path.relative_to(site.root).as_posix(), found, "text_names_hidden_call")
        settings, source = (event.rules, event.source) if event else (site.settings, site.source)
        for keys, text in values_in(settings.model_dump(warnings=False)):
            if isinstance(text, str) and _TEXT_KEYS.intersection(keys) and hidden.search(text):
                problems.add_warning(source.place(*keys), "text_names_hidden_call")


def revealing(site: Site, callsigns: Collection[str]) -> Site:
    """Makes a site that does not hide these callsigns, for files that go to them alone."""
    hidden = [call for call in site.settings.hidden if call not in callsigns]
    return replace(site, settings=site.settings.model_copy(update={"hidden": hidden}))
