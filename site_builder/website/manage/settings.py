"""The parts of the site's own files that the forms edit, as they are written, without their comments."""

import hashlib
import json
import re
import tomllib
from typing import Any, get_args

from site_builder.config.awards import Award
from site_builder.config.base import Model, Source
from site_builder.config.contact_values import WAYS, names_for
from site_builder.config.diplomas import Fields
from site_builder.config.event import Event
from site_builder.config.references import USUAL_FIELDS
from site_builder.config.rules import Bonus, Contacts
from site_builder.config.site import Site
from site_builder.config.toml_file import plain
from site_builder.config.values import MODE_GROUPS
from site_builder.problems import Stop
from site_builder.radio.bands import BAND_GROUPS, BANDS
from site_builder.radio.modes import MODES
from site_builder.support.files import read_text
from site_builder.website.manage.hidden_entries import with_stand_ins
from site_builder.website.pages.content import page_and_language

# Lists of what is shown, not of what is left out, so that a new key stays private until someone has thought about it.
_SITE_KEYS = ("title", "summary", "contact")
_EVENT_KEYS = (
    *("title", "summary", "colour", "start", "end", "timezone", "breaks", "stations", "contacts"),
    *("points", "factors", "bonuses", "caps", "awards", "diplomas", "swl", "hide_times"),
    *("groups", "station_notes", "limits", "multiplier", "claims", "results", "draft", "numbers"),
    *("references", "classes"),
)
_LISTENER_KEYS = ("accepted", "deadline")
_DEFINITION = re.compile(r"^[ >]*(\[[^\]\n]+\]):", re.MULTILINE)


def written(site: Site, source: Source) -> dict[str, Any]:
    data: dict[str, Any] = plain(tomllib.loads(read_text(site.root / source.path, source.path)))
    return data


def _only(keys: tuple[str, ...], data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key in keys}


def site_settings(site: Site) -> dict[str, Any]:
    return _only(_SITE_KEYS, written(site, site.source))


def mailbox_address(site: Site) -> str | None:
    """As it is written. The site shows no other key of [inbox]."""
    return str(written(site, site.source)["inbox"]["address"]) if site.settings.inbox else None


def event_rules(site: Site, event: Event) -> dict[str, Any]:
    rules = _only(_EVENT_KEYS, with_stand_ins(site, written(site, event.source))[0])
    return rules | ({"swl": _only(_LISTENER_KEYS, rules["swl"])} if "swl" in rules else {})


def story_fingerprint(text: str) -> str:
    """Tells a change which story it was made for. It is empty for no story."""
    return hashlib.sha256(text.strip().encode()).hexdigest()[:12] if text.strip() else ""


def row_fingerprint(row: dict[str, Any]) -> str:
    """Tells a change which correction is meant. It is too short to give away what the row says."""
    return hashlib.sha256(json.dumps(row, sort_keys=True).encode()).hexdigest()[:5]


def _has_notes(markdown: str) -> bool:
    """A link definition that nothing uses is how a comment is written in Markdown."""
    body = _DEFINITION.sub("", markdown).lower()
    return any(label.lower() not in body for label in _DEFINITION.findall(markdown))


def stories(site: Site, event: Event) -> list[dict[str, Any]]:
    """One with notes that the site does not show comes without its text, and so cannot be edited on the page."""
    found, codes = [], {code.lower(): code for code in site.settings.languages}
    for path in sorted(event.folder.glob("*.[mM][dD]*")):
        page, code = page_and_language(path.name) or ("", None)
        language = codes.get(code) if code else site.settings.languages[0]
        if page.lower() not in ("about", "rules") or not language or not path.is_file() or path.is_symlink():
            continue
        story = {"name": path.name, "page": page.lower(), "language": language, "exact": bool(code)}
        try:
            text = read_text(path, path.name)
        except Stop:
            found.append(story)
        else:
            found.append(story if _has_notes(text) else story | {"text": text, "was": story_fingerprint(text)})
    return sorted(found, key=lambda story: not story["exact"])


def _values_of(annotation: Any) -> list[str]:
    """Of a Literal, however it is wrapped."""
    return [value for part in get_args(annotation) for value in ([part] if isinstance(part, str) else _values_of(part))]


def _defaults(model: type[Model], *keys: str) -> dict[str, Any]:
    return {key: model.model_fields[key].default for key in keys}


def choices() -> dict[str, Any]:
    """From the models, so that the forms offer what the files may hold."""
    return {
        "bands": [*BAND_GROUPS, *BANDS],
        "modes": list(dict.fromkeys([*MODE_GROUPS, *sorted(MODES)])),
        "repeat": names_for("repeat"),
        "per": names_for("per"),
        "distinct": names_for("need"),
        "via": list(WAYS),
        "multipliers": names_for("multiplier"),
        "endorsements": names_for("endorsements"),
        "holders": _values_of(Award.model_fields["holders"].annotation),
        "fields": list(Fields.model_fields),
        "defaults": _defaults(Contacts, "repeat", "repeaters", "satellites", "reports")
        | _defaults(Bonus, "per")
        | {"from": USUAL_FIELDS},
    }
