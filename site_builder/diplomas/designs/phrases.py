"""The fixed wording of diplomas and cards. Its catalogues are locales/<language>/diploma.po."""

from collections.abc import Callable

from site_builder.config.languages import Language

Phrase = Callable[[Language], str]
CONTEXT = "diploma"
ENGLISH: list[str] = []
"""Every phrase, for checking the catalogues."""


def _phrase(english: str) -> Phrase:
    ENGLISH.append(english)
    return lambda language: language.pgettext(CONTEXT, english)


DIPLOMA = _phrase("Diploma")
OWN_HEADINGS = _phrase("diploma, award, certificate")
"""A title that holds one of these words needs no heading above it."""
AWARDED_TO = {
    "hunter": _phrase("is awarded to the amateur radio station"),
    "swl": _phrase("is awarded to the short-wave listener"),
    "activator": _phrase("is awarded to the activator"),
    "operator": _phrase("is awarded to the operator"),
    "guest": _phrase("is awarded to"),
}
REASON = {
    "hunter": _phrase("for contacts made during the event"),
    "swl": _phrase("for stations heard during the event"),
    "activator": _phrase("for work on the air during the event"),
    "guest": _phrase("on the occasion of the event"),
}
REASON["operator"] = REASON["activator"]
PERMANENT_REASON = {
    **dict.fromkeys(("hunter", "swl"), _phrase("for meeting the conditions of the award")),
    **dict.fromkeys(("activator", "operator"), _phrase("for work on the air for the award")),
    "guest": _phrase("as an honorary holder of the award"),
}
LABELS = {
    "number": _phrase("Number"),
    "date": _phrase("Date"),
    "points": _phrase("Points"),
    "contacts": _phrase("Contacts"),
    "place": _phrase("Place"),
}
VERIFY = _phrase("Verify this diploma")
SAMPLE = _phrase("Sample data, not a real award")
MARKS = {"draft": _phrase("Draft"), "specimen": _phrase("Specimen")}

ON_PAGES = {
    "name": _phrase("Your name on the diploma (optional)"),
    "private": _phrase("The name is not sent anywhere."),
    "lacking": _phrase("These characters cannot be printed: %(characters)s"),
    "picture": _phrase("Download as a picture"),
    "preview": _phrase("Your diploma"),
    "failed": _phrase("The diploma could not be made. Reload the page and try again."),
}
"""What a script shows beside the download. It comes with the award's blank, so that no page has to carry it."""

SAMPLE_CARD = _phrase("Sample data, not a real card")
CONFIRMS = {"hunter": _phrase("Confirming contacts with"), "swl": _phrase("Confirming the reports of")}
CLAIMED = _phrase("Claimed in the log of")
"""In place of those, where the station has confirmed nothing."""
COLUMNS = {"date": LABELS["date"], "band": _phrase("Band"), "mode": _phrase("Mode"), "other": _phrase("Working")}
