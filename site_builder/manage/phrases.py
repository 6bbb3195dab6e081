"""The phrases of the organiser's page and of replies to changes, which are in locales/<language>/manage.po."""

from typing import Any

from site_builder.languages import Language
from site_builder.wording.log_problems import translation_of

CONTEXT = "manage"


def phrases_of(language: Language) -> dict[str, str]:
    """By their English. A site's theme may reword the English too."""
    return {english: forms[0] for (context, english), (forms, _) in language.phrases.items() if context == CONTEXT}


def translated_warnings(events: list[dict[str, Any]], language: Language) -> dict[str, str]:
    """The causes and fixes that have a translation, by their English."""
    texts = {warning[part] for event in events for warning in event["warnings"] for part in ("cause", "fix")}
    return {text: translation for text in sorted(texts) if (translation := translation_of(text, language))}
