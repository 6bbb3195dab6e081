"""Puts callsign pages together."""

from functools import lru_cache

import pyarrow as pa
from markupsafe import Markup

from site_builder.output.folder import Folder
from site_builder.website.pages.addresses import callsign_path
from site_builder.website.pages.callsign import model
from site_builder.website.pages.callsign.archived import Summary, archived_lines, summary_of
from site_builder.website.pages.callsign.model import EventRecord, Grid, Totals, gather
from site_builder.website.pages.callsign.parts import REMEMBERED, EventParts, prepare_for
from site_builder.website.pages.callsign.placeholders import CALLSIGN, HTML
from site_builder.website.pages.templating import BuildContext, Templates, template_errors, templates_of

MOST_INVITATIONS = 3


class _Writer:
    """Callsign pages in one language."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self.code = templates.language.code
        context = templates.build_context
        prepare, archived = prepare_for(context.site), context.offer.archived
        events = context.site.events
        self.events = {event.id: EventParts(templates, event, prepare) for event in events if event.id not in archived}
        self._lines = {event.id: archived_lines(templates, event, prepare) for event in events if event.id in archived}
        self._given = {event.id for event in events if event.is_given}
        self._archive_head = lru_cache(None)(lambda held: templates.part("callsign/archived/head.html")(held))
        self._shortcuts = templates.part("callsign/shortcuts.html")
        totals, page = templates.part("callsign/totals.html"), templates.page(callsign_path(CALLSIGN))
        self._totals = lru_cache(REMEMBERED)(lambda figures: str(totals(figures, page)))
        running = [event for event in context.site.listed_events if event.shelf(context.now) == "running"]
        invitation = templates.part("callsign/invitation.html")
        self._invitations = {event.id: str(invitation(event, page)) for event in running[:MOST_INVITATIONS]}
        self._frame = prepare(self._render_frame, CALLSIGN, HTML)

    def _render_frame(self, callsign: str, entries: str) -> str:
        page = self._templates.page(callsign_path(callsign))
        return self._templates.render("callsign.html", page, callsign=callsign, entries=Markup(entries))

    def page(
        self,
        callsign: str,
        entries: list[tuple[str, EventRecord, dict[str, Grid]]],
        archived: list[tuple[str, Summary, list[int | str]]],
        totals: Totals | None,
    ) -> str:
        own = {event: self.events[event].entry(callsign, entry, grids) for event, entry, grids in entries}
        parts = [*(html for event, html in self._invitations.items() if event not in own), *own.values()]
        if len(entries) > 1:
            held = [(event, sum(not diploma.withdrawn for diploma in entry.diplomas)) for event, entry, _ in entries]
            parts.insert(0, self._shortcuts([self.events[event].shortcut(count) for event, count in held]))
        if archived:
            has_files = any(numbers for event, _, numbers in archived if event not in self._given)
            parts.append(self._archive_head(has_files))
            parts += [self._lines[event](summary)(*numbers) for event, summary, numbers in archived]
        if totals:
            parts.insert(0, self._totals(totals))
        return self._frame(callsign, "".join(parts))


@lru_cache(maxsize=1)
def _writers(build_context: BuildContext) -> list[_Writer]:
    return [_Writer(templates) for templates in templates_of(build_context)]


def write_callsign_pages(build_context: BuildContext, batch: dict[str, list[pa.RecordBatch]], folder: Folder) -> None:
    events = {event.id: event for event in build_context.site.events}
    order = {event: index for index, event in enumerate(events)}
    callsigns = []
    with template_errors(build_context.site):
        totals = model.totals(batch)
        for callsign, by_event in gather(batch).items():
            entries, archived = [], []
            for event in sorted(by_event, key=order.__getitem__):
                record = by_event[event]
                if event in build_context.offer.archived:
                    archived.append((event, *summary_of(record)))
                else:
                    grids = {kind: role.grid(callsign, events[event]) for kind, role in record.roles.items()}
                    entries.append((event, record, grids))
            callsigns.append((callsign, entries, archived, totals.get(callsign)))
        # Each step is done for the whole batch, so that its code and data stay in the processor's caches.
        pages = {
            f"{writer.code}/{callsign_path(own[0])}": writer.page(*own).encode()
            for writer in _writers(build_context)
            for own in callsigns
        }
    for path, page in pages.items():
        folder.write(path, page)
