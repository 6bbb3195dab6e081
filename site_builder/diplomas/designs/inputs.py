"""What one event's diplomas and cards are made from, and warnings about keys that none would show."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import ceil
from pathlib import Path
from typing import Any, TypeVar

from site_builder.config.awards import Award
from site_builder.config.diplomas import PLACEHOLDER
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.diplomas.designs.look import Look, load_font
from site_builder.diplomas.designs.phrases import Phrase
from site_builder.diplomas.drawing.artwork import Artwork, read_artwork
from site_builder.diplomas.drawing.canvas import LocatedText, SourceLine
from site_builder.diplomas.drawing.fonts import Typeface
from site_builder.diplomas.drawing.pictures import PRINT_DPI, Picture, Unusable, read_picture
from site_builder.problems import Problems, suggest

MOST_LANGUAGES = 2
COARSEST_DPI = 150
T = TypeVar("T")
_ON_ARTWORK = ("fields", "texts")
_BUILT_IN = ("logo", "picture", "note", "level")


@dataclass
class DesignInputs:
    site: Site
    event: Event
    look: Look
    languages: list[Language]
    """Those of the diploma: one or two."""
    problems: Problems
    _files: dict[tuple[object, ...], Any] = field(default_factory=dict)
    """Each file is prepared once, however many awards use it."""

    def picture(self, award: Award, key: str, points: float) -> Picture | None:
        return self._file(award, key, lambda path: read_picture(path, points))

    def artwork(self, award: Award | None, key: str, paper: tuple[float, float]) -> Artwork | None:
        def read(path: Path) -> Artwork:
            artwork = read_artwork(path, paper)
            self._warn_if_coarse(artwork, *self.setting(award, key))
            return artwork

        return self._file(award, key, read)

    def _warn_if_coarse(self, artwork: Artwork, name: str, source: SourceLine) -> None:
        inches = artwork.prefix.width / 72
        if artwork.pixels and (dpi := round(artwork.pixels / inches)) < COARSEST_DPI:
            cause = f"'{name}' is only {artwork.pixels} pixels wide ({dpi} dpi), so it will look blurred in print"
            least, best = (ceil(inches * wanted) for wanted in (COARSEST_DPI, PRINT_DPI))
            self.problems.warn(*source, cause, f"use a picture that is at least {least} pixels wide, at best {best}")

    def _file(self, award: Award | None, key: str, read: Callable[[Path], T]) -> T | None:
        name, source = self.setting(award, key)
        if name and (key, name) not in self._files:
            try:
                self._files[key, name] = read(self.event.folder / name)
            except Unusable as fault:
                self.problems.error(*source, f"'{name}' {fault.args[0]}", fault.args[1])
        return self._files.get((key, name))

    def font(self, name: str, source: SourceLine) -> tuple[Typeface, ...]:
        if (name,) not in self._files:
            self._files[name,] = load_font(name, self.event.folder, source, self.problems)
        faces: tuple[Typeface, ...] = self._files[name,]
        return faces

    def setting(self, award: Award | None, key: str) -> tuple[Any, SourceLine]:
        """The award's value of a key, else the one under [diplomas], and where it stands."""
        if award and getattr(award, key) is not None:
            return getattr(award, key), self.source_line(award, key)
        return getattr(self.event.rules.diplomas, key), self.source_line(None, key)

    def source_line(self, award: Award | None, *keys: str | int) -> SourceLine:
        table = ("awards", self.event.rules.awards.index(award)) if award else ("diplomas",)
        return self.event.source.at(*table, *keys)

    def translated(self, phrase: Phrase, source: SourceLine | None = None) -> list[LocatedText]:
        """In each of the diploma's languages, but the same words only once."""
        source = source or self.site.source.at("languages")
        return [LocatedText(text, source) for text in dict.fromkeys(phrase(language) for language in self.languages)]

    def localised(self, text: str | Mapping[str, str], source: SourceLine) -> list[LocatedText]:
        return self.translated(lambda language: language.text(text), source)

    def label(self, phrase: Phrase) -> LocatedText:
        return on_one_line(self.translated(phrase))

    def award_title(self, award: Award) -> list[LocatedText]:
        return self.localised(award.title, self.source_line(award, "title"))

    def event_title(self) -> list[LocatedText]:
        return self.localised(self.event.rules.title, self.event.source.at("title"))

    def issuer(self) -> list[LocatedText]:
        if issuer := self.event.rules.diplomas.issuer:
            return self.localised(issuer, self.source_line(None, "issuer"))
        return self.localised(self.site.settings.title, self.site.source.at("title"))

    def period(self) -> LocatedText:
        first, last = (
            self.event.day_of(self.event.begins(day)) for day in (self.event.rules.start, self.event.rules.end)
        )
        return self.label(lambda language: language.dates(first, last))


def on_one_line(versions: list[LocatedText]) -> LocatedText:
    return LocatedText("  ·  ".join(words.text for words in versions), versions[0].source)


def _can_set(look: Look, language: Language, event: Event) -> bool:
    """A site may have pages in a script for which its diplomas have no font."""
    return any(not face.lacks(language.date(event.period[0].date())) for face in look.fonts["text"])


def design_inputs(site: Site, event: Event, look: Look, languages: list[Language], problems: Problems) -> DesignInputs:
    by_code = {language.code.lower(): language for language in languages}
    source = event.source.at("diplomas", "languages")
    wanted = list(
        dict.fromkeys(code.strip().lower().replace("_", "-") for code in event.rules.diplomas.languages or ())
    )
    for code in (code for code in wanted if code not in by_code):
        problems.error(*source, f"'{code}' is not one of the languages in site.toml", suggest(code, by_code))
    if len(wanted) > MOST_LANGUAGES:
        problems.error(*source, "a diploma has space for only two languages", "name one or two")
    # English is what hunters abroad are most likely to read.
    usual = [languages[0], *sorted(languages[1:], key=lambda language: language.locale.language != "en")]
    usual = [language for language in usual if _can_set(look, language, event)] or usual
    chosen = [by_code[code] for code in wanted if code in by_code] or usual
    return DesignInputs(site, event, look, chosen[:MOST_LANGUAGES], problems)


def warn_of_unused_keys(inputs: DesignInputs) -> None:
    rules = inputs.event.rules
    for award in (None, *rules.awards):
        with_artwork = {bool(inputs.setting(one, "artwork")[0]) for one in ([award] if award else rules.awards)}
        for key in (award or rules.diplomas).model_fields_set:
            if key in _ON_ARTWORK and True not in with_artwork:
                cause, fix = f"'{key}' is used only on artwork", 'add artwork = "art.jpg", or remove it'
            elif key in _BUILT_IN and False not in with_artwork:
                cause, fix = f"'{key}' is not used on artwork", "make it part of the artwork, and remove it here"
            else:
                continue
            inputs.problems.warn(*inputs.source_line(award, key), cause, fix)
        note = (award or rules.diplomas).note or ""
        if name := PLACEHOLDER.search(note if isinstance(note, str) else " ".join(note.values())):
            cause = f"nothing is filled in for {name[0]}: a note is printed as it stands, the same on every diploma"
            inputs.problems.warn(*inputs.source_line(award, "note"), cause, "write the words themselves, or remove it")
    if rules.diplomas.card_artwork and "cards" not in rules.diplomas.model_fields_set:
        inputs.problems.warn(*inputs.source_line(None, "card_artwork"), "no QSL cards are offered", "add cards = true")
