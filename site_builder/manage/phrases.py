"""The phrases of the organiser's page and of replies to changes, which are in locales/<language>/manage.po."""

from site_builder.languages import Language

CONTEXT = "manage"


def phrases_of(language: Language) -> dict[str, str]:
    """By their English. A site's theme may reword the English too."""
    return {english: forms[0] for (context, english), (forms, _) in language.phrases.items() if context == CONTEXT}
