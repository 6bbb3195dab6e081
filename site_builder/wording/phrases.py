"""Translates a phrase and fills its placeholders."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from site_builder.languages import Language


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
