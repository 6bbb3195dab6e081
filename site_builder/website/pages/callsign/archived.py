"""An archived event has one line on a callsign's page. The rest of the entry lies in a pack, for a script to show."""

import json
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import count
from typing import NamedTuple

import pyarrow as pa
from markupsafe import Markup

from site_builder.config.event import Event
from site_builder.output.folder import Folder, pack_of, pack_path, packed
from site_builder.website.pages.addresses import callsign_path
from site_builder.website.pages.callsign.model import Diploma, EventRecord, Line, gather
from site_builder.website.pages.callsign.parts import REMEMBERED, EventParts, prepare_for
from site_builder.website.pages.callsign.placeholders import CALLSIGN, HTML, NUMBER, Prepare, Render
from site_builder.website.pages.templating import (
    BuildContext,
    Templates,
    has_own_templates,
    template_errors,
    templates_of,
)

_as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


_Result = tuple[str, str | None, int, int | None, bool]
"""The arguments of result.html after the event."""


class Summary(NamedTuple):
    """All that a line shows but the numbers of its diplomas, so that many hunters share one."""

    results: tuple[_Result, ...]
    diplomas: tuple[Diploma, ...]


def summary_of(entry: EventRecord) -> tuple[Summary, list[int | str]]:
    results: list[_Result] = []
    for kind, role in entry.roles.items():
        if own := role.standing:
            results.append((kind, own.points, own.contacts, own.rank, own.disqualified))
        elif role.totals:
            results.append((kind, None, role.totals.contacts, None, False))
    return Summary(tuple(results), _with_gaps(entry.diplomas)), [diploma.number for diploma in entry.diplomas]


def _with_gaps(diplomas: list[Diploma]) -> tuple[Diploma, ...]:
    """Gives each diploma a placeholder of its own for its number."""
    return tuple([diploma.numbered(NUMBER + at) for at, diploma in enumerate(diplomas)]) if diplomas else ()


def archived_lines(templates: Templates, event: Event, prepare: Prepare) -> Callable[[Summary], Render]:
    """Prepares one event's lines in one language: for each summary, a function of the diplomas' numbers."""
    line, result, diploma = (templates.part(f"callsign/archived/{name}.html") for name in ("line", "result", "diploma"))
    page, awards = templates.page(callsign_path(CALLSIGN)), {award.id: award for award in event.rules.awards}
    frame = prepare(lambda body: line(event, Markup(body), page), HTML)
    mark = lru_cache(REMEMBERED)(lambda held: diploma(event, awards[held.award], held))

    @lru_cache(REMEMBERED)
    def prepared(summary: Summary) -> Render:
        results = [result(event, *figures) for figures in summary.results]

        def render(*numbers: int | str) -> str:
            return frame("".join([*results, *map(mark, map(Diploma.numbered, summary.diplomas, numbers))]))

        return prepare(render, *(held.number for held in summary.diplomas))

    return prepared


class _Entries:
    """The whole entries of one event. A piece of HTML is a tuple with its version in each language."""

    def __init__(self, context: BuildContext, event: Event) -> None:
        self._event, self._has_gaps = event, not has_own_templates(context.site)
        prepare = prepare_for(context.site)
        self._parts = {one.language.code: EventParts(one, event, prepare) for one in templates_of(context)}
        parts = self._parts.values()
        self._html = cache(lambda *shown: list(zip(*[one.archived_entry(*shown) for one in parts], strict=True)))
        self._rest_of_row = cache(lambda contact, counted: tuple([one.contact(contact, counted) for one in parts]))

    def _entry(self, callsign: str, record: EventRecord) -> list[tuple[str, ...]]:
        figures = tuple([role.standing or role.totals for role in record.roles.values()])
        without_log = tuple([kind for kind, role in record.roles.items() if not role.lines])
        if self._has_gaps and callsign not in self._event.stations:
            return self._html(CALLSIGN, _with_gaps(record.diplomas), figures, without_log)
        return self._html(callsign, tuple(record.diplomas), figures, without_log)

    def _rows(self, lines: Sequence[Line], places: dict[tuple[str, ...], int]) -> str:
        """Each contact's time, the rest of its row, its status and its anchor. JSON's lists would take far longer."""
        return ";".join(
            [
                f"{when},{places[self._rest_of_row(contact, counted)]},{contact.status},{anchor or ''}"
                for anchor, when, contact, counted in lines
            ]
        )

    def pack(self, records: dict[str, EventRecord]) -> bytes:
        """The entries are the same for all languages. They give HTML by its place in the list of a language.

        The script puts the callsign and the diplomas' numbers into the gaps, in that order.
        """
        places: dict[tuple[str, ...], int] = defaultdict(count().__next__)
        entries = {
            callsign: {
                "html": [places[versions] for versions in self._entry(callsign, record)],
                "numbers": [diploma.number for diploma in record.diplomas],
                "logs": [self._rows(role.lines, places) for role in record.roles.values() if role.lines],
            }
            for callsign, record in records.items()
        }
        most = max(len(record.diplomas) for record in records.values())
        gaps = [CALLSIGN, *(str(NUMBER + at) for at in range(most))]
        lists = {f"html/{code}": [versions[at] for versions in places] for at, code in enumerate(self._parts)}
        pieces = {"entries": entries, "gaps": gaps, **lists}
        return packed({name: _as_json(piece).encode() for name, piece in pieces.items()})


def write_entries(context: BuildContext, event_id: str, batch: dict[str, list[pa.RecordBatch]], folder: Folder) -> None:
    by_pack: dict[int, dict[str, EventRecord]] = defaultdict(dict)
    for callsign, by_event in sorted(gather(batch).items()):
        by_pack[pack_of(callsign)][callsign] = by_event[event_id]
    with template_errors(context.site):
        entries = _Entries(context, context.site.event(event_id))
        for number, records in by_pack.items():
            folder.write(pack_path(f"archive/{event_id}", number), entries.pack(records))
