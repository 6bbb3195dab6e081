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
from site_builder.diplomas.drawing.canvas import LocatedText
from site_builder.diplomas.drawing.fonts import Typeface
from site_builder.diplomas.drawing.pictures import PRINT_DPI, Picture, Unusable, read_picture
from site_builder.problems import Place, Problems
from site_builder.problems.messages import suggestion
from site_builder.rules.wording.period import period_text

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
    """The diploma's languages: one or two."""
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

    def _warn_if_coarse(self, artwork: Artwork, name: str, source: Place) -> None:
        inches = artwork.prefix.width / 72
        if artwork.pixels and (dpi := round(artwork.pixels / inches)) < COARSEST_DPI:
            least, best = (ceil(inches * wanted) for wanted in (COARSEST_DPI, PRINT_DPI))
            figures = {"pixels": artwork.pixels, "dpi": dpi, "least": least, "best": best}
            self.problems.add_warning(source, "picture_blurred", name=name, **figures)

    def _file(self, award: Award | None, key: str, read: Callable[[Path], T]) -> T | None:
        name, source = self.setting(award, key)
        if name and (key, name) not in self._files:
            try:
                self._files[key, name] = read(self.event.folder / name)
            except Unusable as fault:
                self.problems.add_error(source, fault.message, name=name)
        return self._files.get((key, name))

    def font(self, name: str, source: Place) -> tuple[Typeface, ...]:
        if (name,) not in self._files:
            self._files[name,] = load_font(name, self.event.folder, source, self.problems)
        faces: tuple[Typeface, ...] = self._files[name,]
        return faces

    def setting(self, award: Award | None, key: str) -> tuple[Any, Place]:
        """The award's value of a key, else the one under [diplomas], and where it stands."""
        if award and getattr(award, key) is not None:
            return getattr(award, key), self.place(award, key)
        return getattr(self.event.rules.diplomas, key), self.place(None, key)

    def place(self, award: Award | None, *keys: str | int) -> Place:
        table = ("awards", self.event.rules.awards.index(award)) if award else ("diplomas",)
        return self.event.source.place(*table, *keys)

    def translated(self, phrase: Phrase, source: Place | None = None) -> list[LocatedText]:
        """Words a phrase in each of the diploma's languages, but the same words only once."""
        source = source or self.site.source.place("languages")
        return [LocatedText(text, source) for text in dict.fromkeys(phrase(language) for language in self.languages)]

    def localised(self, text: str | Mapping[str, str], source: Place) -> list[LocatedText]:
        return self.translated(lambda language: language.text(text), source)

    def label(self, phrase: Phrase) -> LocatedText:
        return on_one_line(self.translated(phrase))

    def award_title(self, award: Award) -> list[LocatedText]:
        return self.localised(award.title, self.place(award, "title"))

    def event_title(self) -> list[LocatedText]:
        return self.localised(self.event.rules.title, self.event.source.place("title"))

    def issuer(self) -> list[LocatedText]:
        if issuer := self.event.rules.diplomas.issuer:
            return self.localised(issuer, self.place(None, "issuer"))
        return self.localised(self.site.settings.title, self.site.source.place("title"))

    def period(self) -> LocatedText:
        return self.label(lambda language: period_text(self.event, language))


def on_one_line(versions: list[LocatedText]) -> LocatedText:
    return LocatedText("  ·  ".join(words.text for words in versions), versions[0].source)


def _can_set(look: Look, language: Language, event: Event) -> bool:
    """Whether the diploma's fonts have a language's script, which a site's pages may use without them."""
    return any(not face.lacks(language.date(event.period[0].date())) for face in look.fonts["text"])


def design_inputs(site: Site, event: Event, look: Look, languages: list[Language], problems: Problems) -> DesignInputs:
    by_code = {language.code.lower(): language for language in languages}
    source = event.source.place("diplomas", "languages")
    wanted = list(
        dict.fromkeys(code.strip().lower().replace("_", "-") for code in event.rules.diplomas.languages or ())
    )
    for code in (code for code in wanted if code not in by_code):
        problems.add_error(source, "diploma_language_unknown", code=code, suggestion=suggestion(code, by_code))
    if len(wanted) > MOST_LANGUAGES:
        problems.add_error(source, "diploma_languages_too_many")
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
                inputs.problems.add_warning(inputs.place(award, key), "key_only_for_artwork", key=key)
            elif key in _BUILT_IN and False not in with_artwork:
                inputs.problems.add_warning(inputs.place(award, key), "key_not_for_artwork", key=key)
        note = (award or rules.diplomas).note or ""
        if name := PLACEHOLDER.search(note if isinstance(note, str) else " ".join(note.values())):
            inputs.problems.add_warning(inputs.place(award, "note"), "note_with_placeholder", placeholder=name[0])
    if rules.diplomas.card_artwork and "cards" not in rules.diplomas.model_fields_set:
        inputs.problems.add_warning(inputs.place(None, "card_artwork"), "card_artwork_without_cards")
