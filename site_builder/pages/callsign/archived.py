"""An archived event has one line on a callsign's page. The rest of the entry lies in a pack, for a script to show."""

import json
from collections import defaultdict
from functools import cache

import pyarrow as pa
from markupsafe import Markup

from site_builder.config.event import Event
from site_builder.output.folder import Folder
from site_builder.output.packs import pack_of, pack_path, packed
from site_builder.pages.addresses import callsign_path
from site_builder.pages.callsign.model import Contact, Diploma, EventRecord, gather
from site_builder.pages.callsign.parts import EventParts, contact_rows, prepare_for
from site_builder.pages.callsign.placeholders import CALLSIGN, HTML, NUMBER, Prepare, Render
from site_builder.pages.templating import BuildContext, Templates, template_errors, templates_of

_as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


class ArchivedLines:
    """For one event in one language."""

    def __init__(self, templates: Templates, event: Event, prepare: Prepare) -> None:
        line, result, diploma = (
            templates.part(f"callsign/archived/{name}.html") for name in ("line", "result", "diploma")
        )
        page, awards = templates.page(callsign_path(CALLSIGN)), {award.id: award for award in event.rules.awards}

        def prepare_diploma(kind: Diploma) -> Render:
            return prepare(lambda number: diploma(event, awards[kind.award], kind._replace(number=number)), NUMBER)

        self._frame = prepare(lambda body: line(event, Markup(body), page), HTML)
        self._result = cache(lambda *figures: str(result(event, *figures)))
        self._diploma = cache(prepare_diploma)

    def line(self, entry: EventRecord) -> str:
        parts = []
        for kind, role in entry.roles.items():
            if own := role.standing:
                parts.append(self._result(kind, own.points, own.contacts, own.rank, own.disqualified))
            elif role.totals:
                parts.append(self._result(kind, None, role.totals.contacts, None, False))
        parts += [self._diploma(diploma._replace(number=0))(diploma.number) for diploma in entry.diplomas]
        return self._frame("".join(parts))


def write_entries(context: BuildContext, event_id: str, batch: dict[str, list[pa.RecordBatch]], folder: Folder) -> None:
    event = context.site.event(event_id)
    by_pack: dict[int, dict[str, EventRecord]] = defaultdict(dict)
    for callsign, by_event in sorted(gather(batch).items()):
        by_pack[pack_of(callsign)][callsign] = by_event[event_id]
    with template_errors(context.site):
        parts = {one.language.code: EventParts(one, event, prepare_for(context.site)) for one in templates_of(context)}
        for number, records in by_pack.items():
            folder.write(pack_path(f"archive/{event_id}", number), packed(_pieces(event, parts, records)))


def _pieces(event: Event, parts: dict[str, EventParts], records: dict[str, EventRecord]) -> dict[str, bytes]:
    """The entries are the same for all languages. They give HTML by its place in the list of a language."""
    places: dict[tuple[str, ...], int] = {}

    def place(versions: tuple[str, ...]) -> int:
        return places.setdefault(versions, len(places))

    @cache
    def rest_of_row(contact: Contact, counted: tuple[str, str] | None) -> int:
        return place(tuple([one.contact(contact, counted) for one in parts.values()]))

    entries = {}
    for callsign, record in records.items():
        html = zip(*[one.archived_entry(callsign, record) for one in parts.values()], strict=True)
        roles = [(kind, role) for kind, role in record.roles.items() if role.standing]
        entries[callsign] = {
            "html": list(map(place, html)),
            "logs": [contact_rows(event, kind, role.lines, rest_of_row) for kind, role in roles],
        }
    lists = {f"html/{code}": [versions[at] for versions in places] for at, code in enumerate(parts)}
    return {name: _as_json(piece).encode() for name, piece in {"entries": entries, **lists}.items()}
