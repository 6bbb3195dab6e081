"""Puts callsign pages together."""

from functools import lru_cache

import pyarrow as pa
from markupsafe import Markup

from site_builder.output.folder import Folder
from site_builder.website.pages.addresses import callsign_path
from site_builder.website.pages.callsign import model
from site_builder.website.pages.callsign.archived import Summary, archived_lines, summary_of
from site_builder.website.pages.callsign.entries import Entries
from site_builder.website.pages.callsign.model import Totals, gather
from site_builder.website.pages.callsign.parts import REMEMBERED, prepare_for
from site_builder.website.pages.callsign.placeholders import CALLSIGN, HTML
from site_builder.website.pages.templating import BuildContext, Templates, template_errors, templates_of

MOST_INVITATIONS = 3
_Entry = tuple[str, Entries, int, list[str]]
"""An event, what makes its entries, the number of diplomas that are held, and the entry in each language."""


class _Writer:
    """Callsign pages in one language."""

    def __init__(self, templates: Templates, at: int) -> None:
        self._templates, self._at = templates, at
        self.code = templates.language.code
        context = templates.build_context
        prepare, archived = prepare_for(context.site), context.offer.archived
        events = context.site.events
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
        entries: list[_Entry],
        archived: list[tuple[str, Summary, list[int | str]]],
        totals: Totals | None,
    ) -> str:
        parts = [self._totals(totals)] if totals else []
        if len(entries) > 1:
            parts.append(self._shortcuts([each.languages[self._at].shortcut(held) for _, each, held, _ in entries]))
        if self._invitations:
            own = {event for event, *_ in entries}
            parts += [html for event, html in self._invitations.items() if event not in own]
        for _, _, _, versions in entries:
            parts.append(versions[self._at])
        if archived:
            has_files = any(numbers for event, _, numbers in archived if event not in self._given)
            parts.append(self._archive_head(has_files))
            parts += [self._lines[event](summary)(*numbers) for event, summary, numbers in archived]
        return self._frame(callsign, "".join(parts))


@lru_cache(maxsize=1)
def _makers(context: BuildContext) -> tuple[list[_Writer], dict[str, Entries]]:
    """By language, and by event that is not archived."""
    in_full = (event for event in context.site.events if event.id not in context.offer.archived)
    writers = [_Writer(templates, at) for at, templates in enumerate(templates_of(context))]
    return writers, {event.id: Entries(context, event) for event in in_full}


def write_callsign_pages(build_context: BuildContext, batch: dict[str, list[pa.RecordBatch]], folder: Folder) -> None:
    order = {event.id: index for index, event in enumerate(build_context.site.events)}
    callsigns = []
    with template_errors(build_context.site):
        (writers, in_full), totals = _makers(build_context), model.totals(batch)
        for callsign, by_event in gather(batch).items():
            entries: list[_Entry] = []
            archived = []
            for event in sorted(by_event, key=order.__getitem__):
                record = by_event[event]
                if own := in_full.get(event):
                    held = len([diploma for diploma in record.diplomas if not diploma.withdrawn])
                    entries.append((event, own, held, own.of(callsign, record)))
                else:
                    archived.append((event, *summary_of(record)))
            callsigns.append((callsign, entries, archived, totals.get(callsign)))
        # Each step is done for the whole batch, so that its code and data stay in the processor's caches.
        pages = {
            f"{writer.code}/{callsign_path(own[0])}": writer.page(*own).encode()
            for writer in writers
            for own in callsigns
        }
    for path, page in pages.items():
        folder.write(path, page)
