"""One of a site's languages: its phrases from gettext catalogues, its numbers and its dates."""

import datetime
import gettext
import io
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

from babel import Locale, UnknownLocaleError, dates, lists, numbers
from babel.messages.plurals import get_plural
from babel.messages.pofile import PoFileError, read_po

from site_builder.config.site import Site
from site_builder.config.theme import BUILT_IN, theme_file_name, theme_folders
from site_builder.problems import Place, Problems, Stop
from site_builder.support.files import read_text

Phrases = dict[tuple[str | None, str], tuple[tuple[str, ...], str]]
"""By context and English phrase: the forms, and the rule that picks one."""
_NUMBER = numbers.parse_pattern("#,##0.#########")
_PLACEHOLDER = re.compile(r"%\((\w+)\)[sd]|%%|%")
# Where a fraction takes a form that no whole number has ("1,5 punktu"), a catalogue gives it under this context.
FRACTION = "fraction"
# In a pattern for a range of dates: the month's full name, no zero before a day, and no spaces between two days.
_LONG_STYLE = (("M{3,}", "MMMM"), ("dd", "d"), (r"d\s–\sd", "d–d"))


@cache
def _plural_rule(expression: str) -> Callable[[int], int]:
    return gettext.c2py(expression)


@dataclass(frozen=True)
class Language:
    """Phrases are written in English in the code and templates, with placeholders like %(call)s."""

    code: str
    fallback: str
    locale: Locale
    phrases: Phrases = field(repr=False)

    @property
    def is_translated(self) -> bool:
        return bool(self.phrases) or self.code.split("-")[0] == "en"

    def gettext(self, message: str) -> str:
        return self.pgettext(None, message)

    def pgettext(self, context: str | None, message: str) -> str:
        found = self.phrases.get((context, message))
        return found[0][0] if found else message

    def ngettext(self, singular: str, plural: str, count: int | Decimal) -> str:
        return self.npgettext(None, singular, plural, count)

    def npgettext(self, context: str | None, singular: str, plural: str, count: int | Decimal) -> str:
        if count % 1 and (found := self.phrases.get((FRACTION, plural))):
            return found[0][0]
        whole = 5 if count % 1 else int(count)
        if found := self.phrases.get((context, singular)):
            forms, rule = found
            return forms[min(_plural_rule(rule)(whole), len(forms) - 1)]
        return singular if whole == 1 else plural

    def text(self, text: str | Mapping[str, str]) -> str:
        """The organiser's text in this language, else in English, else in the site's first, else in any."""
        if isinstance(text, str):
            return text
        by_code = {code.replace("_", "-"): value for code, value in text.items()}
        english = sorted(code for code in by_code if code.split("-")[0] == "en")
        codes = (self.code, self.code.split("-")[0], *english, self.fallback, *by_code)
        return next(by_code[code] for code in codes if code in by_code)

    def number(self, number: int | Decimal | str) -> str:
        return numbers.format_decimal(Decimal(number), _NUMBER, locale=self.locale)

    def date(self, day: datetime.date, style: str = "long") -> str:
        return dates.format_date(day, style, locale=self.locale)

    def dates(self, first: datetime.date, last: datetime.date) -> str:
        """A range like 12–26 April 2025."""
        if first == last:
            return self.date(first)
        # Babel's format_interval shortens the month where a language has no pattern for its full name.
        formats = self.locale.interval_formats
        patterns = formats.get("yMMMMd") or formats["yMMMd"]
        pattern = "".join(patterns["y" if first.year != last.year else "M" if first.month != last.month else "d"])
        for part, replacement in _LONG_STYLE:
            pattern = re.sub(part, replacement, pattern)
        start, end = dates.split_interval_pattern(pattern)
        return self.date(first, start) + self.date(last, end)

    def join(self, items: Iterable[str], word: Literal["and", "or"] = "and") -> str:
        return lists.format_list(list(items), "standard" if word == "and" else "or", locale=self.locale)


def load_languages(site: Site, problems: Problems) -> list[Language]:
    """Each language of the site, from every locales/<code>/*.po of the built-in theme and then of its own."""
    languages = []
    for index, code in enumerate(site.settings.languages):
        language = load_language(code, site, problems)
        if not language.is_translated:
            place = site.source.place("languages", index)
            problems.add_warning(place, "language_untranslated", code=code, theme=site.settings.theme)
        languages.append(language)
    return languages


def load_language(code: str, site: Site | None, problems: Problems) -> Language:
    """Reads one language's catalogues: those of the built-in theme alone where there is no site."""
    language = Language(code, site.settings.languages[0] if site else code, _locale(code), {})
    names = dict.fromkeys([code.split("-")[0], code.replace("-", "_"), code])
    for folder in reversed(theme_folders(site) if site else [BUILT_IN]):
        for path in (path for name in names for path in sorted(folder.glob(f"locales/{name}/*.po"))):
            _read_catalogue(path, theme_file_name(site, path) if site else path.as_posix(), language, problems)
    return language


def _locale(code: str) -> Locale:
    # English here is read in Europe, where the day comes first.
    for name in ("en-GB" if code == "en" else code, code.split("-")[0]):
        try:
            return Locale.parse(name, sep="-")
        except (UnknownLocaleError, ValueError):
            continue
    return Locale("en", "GB")


def _placeholders(texts: Iterable[str]) -> set[str]:
    return {match[0] for text in texts for match in _PLACEHOLDER.finditer(text)} - {"%%"}


def _read_catalogue(path: Path, display_path: str, language: Language, problems: Problems) -> None:
    try:
        phrases, strays = _parsed(read_text(path, display_path), language.locale)
    except Stop as halt:
        problems.extend(halt.problems)
    except (PoFileError, ValueError, LookupError) as error:
        line = (getattr(error, "lineno", 0) or 0) + 1
        problems.add_error(Place(display_path, line), "catalogue_invalid")
    else:
        language.phrases.update(phrases)
        for line, stray in strays:
            problems.add_error(Place(display_path, line), "catalogue_stray_placeholder", placeholder=stray)


@lru_cache(200)
def _parsed(text: str, locale: Locale) -> tuple[Phrases, list[tuple[int, str]]]:
    """Reads a catalogue's phrases, and the lines with a placeholder that the English lacks."""
    catalogue = read_po(io.StringIO(text), locale=locale, abort_invalid=True)
    rule = catalogue.plural_expr if "Plural-Forms:" in text else get_plural(locale).plural_expr
    _plural_rule(rule)
    phrases: Phrases = {}
    strays = []
    for message in catalogue:
        english = [message.id] if isinstance(message.id, str) else list(message.id)
        forms = (message.string,) if isinstance(message.string, str) else tuple(message.string or ())
        if english[0] and forms and all(forms) and not message.fuzzy:
            phrases[message.context, english[0]] = (forms, rule)
            if stray := _placeholders(forms) - _placeholders(english):
                strays.append((message.lineno or 1, min(stray)))
    return phrases, strays


def say(language: Language, phrase: str, **values: str) -> str:
    return _one_full_stop(language.gettext(phrase) % values)


def say_count(language: Language, singular: str, plural: str, count: int | Decimal, **values: str) -> str:
    """The form that fits the number, which stands in the phrase as %(count)s."""
    return _one_full_stop(language.ngettext(singular, plural, count) % {"count": language.number(count), **values})


def quoted(names: Iterable[str], language: Language, word: Literal["and", "or"] = "and") -> str:
    return language.join([say(language, "“%(name)s”", name=name) for name in names], word)


def as_sentence(phrase: str) -> str:
    return _one_full_stop(f"{phrase[:1].upper()}{phrase[1:]}.")


def _one_full_stop(text: str) -> str:
    # A Ukrainian date ends in an abbreviation, whose stop also ends the sentence.
    return text[:-1] if text.endswith("..") else text
