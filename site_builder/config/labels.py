"""The names that the forms of the organiser's page give to settings."""

from itertools import groupby

from jsonpointer import JsonPointer

from site_builder.config.languages import Language

CONTEXT = "manage"
_SITE = {
    "title": "Title",
    "summary": "In one sentence",
    "contact": "E-mail address for questions",
    "hidden": "Callsign",
    "inbox": "Logs by e-mail",
    "address": "Address for logs",
    "imap": "IMAP",
    "smtp": "SMTP",
    "user": "Name for signing in, if it is not the address",
    "accounts": "Trusted GitHub accounts",
    "regions": "Regions",
}
_EVENT = {
    "title": "Title",
    "summary": "In one sentence",
    "colour": "Colour",
    "start": "First day",
    "end": "Last day",
    "final": "Last day for logs",
    "timezone": "Time zone",
    "breaks": "Break",
    "stations": "Stations",
    "groups": "Title of the group on the site",
    "station_notes": "Notes on stations",
    "modes": "Modes",
    "bands": "Bands",
    "via": "How it was made",
    "regions": "Hunters from",
    "classes": "Hunter's class",
    "/classes": "Classes of hunters",
    "classes/callsigns": "Callsigns in the class",
    "classes/title": "Title of the class",
    "references": "References",
    "references/like": "What a reference looks like",
    "references/title": "What one is called, like Castle",
    "references/from": "Fields of the log that name it",
    "references/stations": "A station's reference, if its log names none",
    "references/names": "Names of the references",
    "operators": "Operators",
    "signed": "The station signed as, like */P",
    "keep": "Of repeated contacts, the one with most points counts",
    "repeat": "A station counts again for each new",
    "contacts": "Which contacts count",
    "except_modes": "Modes that do not count",
    "gap_minutes": "Least minutes between contacts with one station",
    "claims": "The hunter's own log is enough for",
    "points": "Points",
    "factors": "Factor",
    "factors/value": "Multiply by",
    "bonuses": "Bonus",
    "bonuses/value": "Bonus points",
    "bonuses/per": "For each new",
    "caps": "Limit for one station",
    "caps/points": "Most points from one station",
    "limits": "Limit on contacts",
    "limits/contacts": "Most contacts that count",
    "limits/per": "Count again for each new",
    "multiplier": "Multiply the total by the number of",
    "awards": "Award",
    "awards/points": "Points needed",
    "awards/contacts": "Contacts needed",
    "for": "For",
    "top": "Only this many top places",
    "endorsements": "Endorsement for a single",
    "replaces": "Given instead of",
    "step": "Points for each further endorsement",
    "first_number": "Number of the first diploma",
    "needs/stations": "Required stations",
    "needs/awards": "Other awards",
    "any/awards": "Other awards",
    "any": "Some of these are enough",
    "distinct": "Different",
    "at_least": "At least",
    "stations_each": "Stations on each",
    "spell": "Word to spell",
    "letters": "Word to spell",
    "jokers": "Jokers",
    "diplomas": "Diploma",
    "from": "First day",
    "until": "Last day",
    "artwork": "Picture",
    "fields": "On the diploma",
    "texts": "Text",
    "text": "Text",
    "size": "Size",
    "x": "From the left (mm)",
    "y": "From the top (mm)",
    "align": "Alignment",
    "deadline": "Last day for listeners' logs",
    "/regions": "Regions",
    "notices": "Notice",
    "notices/date": "Shown from",
}
_CORRECTIONS = {
    "callsign": "Correct a callsign",
    "add": "Add a missing contact",
    "strike": "Strike out contacts",
    "shift": "Move a log that is in local time",
    "credit": "Give a log to another activator",
    "region": "Set a hunter's region",
    "disqualify": "Disqualify a hunter",
    "accept": "Accept a listener's late log",
    **{f"{kind}/callsign": "Callsign" for kind in ("add", "strike", "region", "disqualify", "grant")},
    "grant": "Give a diploma outright",
    "award": "Award",
    "start": "From (UTC)",
    "end": "Until (UTC)",
    "region/region": "Region",
    "logged": "Logged as",
    "correct": "Correct callsign",
    "station": "Activator",
    "time": "Only at this time (UTC)",
    "add/time": "Time (UTC)",
    "band": "Band",
    "mode": "Mode",
    "reference": "Reference",
    "operator": "Operator",
    "hours": "Hours to add, like -2",
    "listener": "Listener",
    "reason": "Reason",
}
LABELS = {"site.toml": _SITE, "event.toml": _EVENT, "corrections.toml": _CORRECTIONS}
"""By file, and then by a key alone or with the key of its table."""
_ROWS = {"breaks", "points", "factors", "bonuses", "caps", "limits", "awards", "texts"}
_CHOSEN_NAMES = {"stations", "groups", "station_notes", "regions", "letters", "at_least", "accounts", "names"}


def label_of(path: str, pointer: str, language: Language) -> str:
    """Names a setting as the forms do, like "Award 2 › Points needed". It is empty where no form has the setting."""
    labels, table = LABELS.get(path.rpartition("/")[2], {}), ""
    found: list[str] = []
    parts = JsonPointer(pointer).parts
    if parts[:1] == ["classes"]:
        del parts[1:2]  # the class's own name
    for key in parts:
        if key.isdecimal():
            if table in _ROWS and found and (table != "awards" or len(found) == 1):
                found[-1] += f" {int(key) + 1}"
            continue
        if table in _CHOSEN_NAMES:
            break
        if table != "fields" and (label := labels.get(f"{table}/{key}") or labels.get(key)):
            found.append(language.pgettext(CONTEXT, label))
        table = key
    return " › ".join(label for label, _ in groupby(found))
