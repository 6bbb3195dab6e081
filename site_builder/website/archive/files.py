"""The files of archived events. Each event's are made by one job, and taken from the cache by later builds."""

from base64 import b64decode, b64encode
from collections.abc import Iterator
from functools import cached_property, partial

from site_builder.config.event import Event
from site_builder.diplomas.downloads import Downloads, SeriesPaths, Specimen
from site_builder.diplomas.jobs import Archived, Copies, copies_of, write_archived
from site_builder.output.folder import Folder
from site_builder.output.workers import Job
from site_builder.problems import Problems
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside
from site_builder.website.archive.cache import (
    Cache,
    CacheEntry,
    Inputs,
    Note,
    problems_in,
    problems_to_note,
    write_through,
)
from site_builder.website.csv_files import csv_tables, write_csv_files
from site_builder.website.manage.jobs import postal_list_job
from site_builder.website.pages.callsign.archived import write_entries
from site_builder.website.pages.callsign.batches import event_batch
from site_builder.website.pages.event.overview import Overview
from site_builder.website.pages.jobs import result_pages
from site_builder.website.pages.templating import BuildContext, has_own_templates, write_pages

sql = sql_beside(__file__)


class Archive:
    def __init__(self, results: Results, archived: frozenset[str], cache: Cache, inputs: Inputs) -> None:
        self._results, self._cache, self._inputs = results, cache, inputs
        self.event_ids = archived
        self._events = [event for event in results.site.events if event.id in archived]

    @cached_property
    def _digests(self) -> dict[str, str]:
        return dict(self._results.public.rows(sql("digests")))

    @cached_property
    def _hidden(self) -> list[str]:
        """What counts as hidden depends on the logs of all events."""
        return self._results.db.column("from hidden_callsigns union all from hidden_texts order by all")

    def _entry(self, kind: str, event: Event, *more: object) -> CacheEntry:
        now = self._results.now
        state = event.window(now), event.state.is_closed(now), self._digests.get(event.id), self._hidden
        return self._cache.entry(kind, self._inputs.of_files(event), state, more)

    def _seen_by_own_templates(self, offer: Downloads) -> tuple[object, ...]:
        """Unlike the built-in ones, they may show other events, and the time of the build, on any page."""
        site, now = self._results.site, self._results.now
        if not has_own_templates(site):
            return ()
        events = [self._inputs.of_rules(event.id) for event in site.events]
        return events, list(offer.specimens.items()), sorted(offer.compact), self._inputs.theme_uses_now and now

    def diploma_jobs(self) -> Iterator[Job]:
        """`read_diploma_note` takes what each returns."""
        results = self._results
        context = BuildContext(results.site, results.languages, results.now, Downloads(), {})
        for event in self._events:
            entry, job = self._entry("diplomas", event), None
            if not entry.is_whole():
                job = partial(_write_diplomas, context, event.id, copies_of(results, event))
            yield partial(write_through, entry, job)

    def page_job(self, context: BuildContext, overview: Overview) -> tuple[Job, list[str]]:
        """The job for an event's results, with the paths that the sitemap names."""
        results, event = self._results, overview.event
        entry = self._entry("pages", event, context.menus, self._seen_by_own_templates(context.offer))
        if entry.is_whole():
            return partial(write_through, entry, None), entry.note()["listed"]
        specs = list(result_pages(results, overview))
        listed = [spec.path for spec in specs if spec.listed]
        jobs: list[Job] = [
            partial(write_pages, context, specs),
            partial(write_entries, context, event.id, event_batch(results, event)),
            partial(write_csv_files, csv_tables(results, event)),
            postal_list_job(results, event),
        ]
        return partial(write_through, entry, partial(_run_all, jobs, {"listed": listed})), listed


def _run_all(jobs: list[Job], note: Note, folder: Folder) -> Note:
    for job in jobs:
        job(folder)
    return note


def _write_diplomas(context: BuildContext, event_id: str, copies: Copies, folder: Folder) -> Note:
    problems, site = Problems(), context.site
    made = write_archived(site, site.event(event_id), context.languages, copies, problems, folder)
    return {
        "event": event_id,
        "problems": problems_to_note(list(problems)),
        "specimens": {award: specimen for (_, award), specimen in made.offer.specimens.items()},
        "series": list(made.offer.paths_by_folder.values()),
        "has_cards": bool(made.offer.cards),
        "name_fonts": {path: b64encode(font).decode() for path, font in made.name_fonts.items()},
    }


def read_diploma_note(note: Note, problems: Problems) -> Archived:
    problems.extend(problems_in(note))
    event = frozenset([note["event"]])
    offer = Downloads(
        compact=event,
        specimens={(note["event"], award): Specimen(*fields) for award, fields in note["specimens"].items()},
        cards=event if note["has_cards"] else frozenset(),
        paths_by_folder={folder: SeriesPaths(folder, tuple(shared), name) for folder, shared, name in note["series"]},
        archived=event,
    )
    return Archived(offer, {path: b64decode(font) for path, font in note["name_fonts"].items()})
