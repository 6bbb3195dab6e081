"""A build, from top to bottom."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial, reduce
from itertools import chain
from pathlib import Path

from site_builder.config.frozen import files_to_freeze
from site_builder.config.loading import load_site
from site_builder.config.saving import bytes_of, put
from site_builder.diplomas import writing
from site_builder.diplomas.downloads import Downloads
from site_builder.diplomas.jobs import prepare_diplomas
from site_builder.output.folder import MEGABYTE, USUAL_LIMIT_MB, Folder, compact_events
from site_builder.output.staging import Staging, exclusive, files_to_keep, refuse_overlap
from site_builder.output.workers import Workers, in_groups, worker_count
from site_builder.problems import Problems
from site_builder.standings.public.censor import warn_of_hidden_in_texts, with_public_reasons
from site_builder.standings.results import Results, load_results
from site_builder.website.archive.cache import Cache, Inputs
from site_builder.website.archive.files import Archive, read_diploma_note
from site_builder.website.archive.scores import events_to_archive, old_events, score_with_cache
from site_builder.website.csv_files import csv_tables, write_csv_files
from site_builder.website.manage.jobs import manage_jobs
from site_builder.website.pages.callsign import render
from site_builder.website.pages.jobs import page_jobs
from site_builder.website.sizes import Sizes, estimate_sizes

_CONTACTS_A_QUERY = 150_000


@dataclass(frozen=True)
class Options:
    root: Path
    now: datetime
    output: Path | None = None
    base_url: str | None = None
    strict: bool = False
    preview: bool = False
    jobs: int | None = None
    on_step: Callable[[str], None] = lambda step: None
    on_files: Callable[[int], None] = lambda written: None
    retry: bool = False
    """True: the output folder holds an attempt that was never published."""

    def output_folder(self) -> tuple[Path, str]:
        """Where the site goes, and that folder's name in messages."""
        output, shown = (self.output, self.output.as_posix()) if self.output else (self.root / "output", "output")
        refuse_overlap(output.resolve(), self.root.resolve(), shown)
        return output.resolve(), shown


@dataclass(frozen=True)
class Built:
    results: Results
    files: int
    size: int
    compact: frozenset[str]
    """The events whose diplomas are stored compactly."""
    archived: frozenset[str] = frozenset()
    """The compact events whose contacts are shown only on request."""
    recorded: tuple[str, ...] = ()
    """The paths of the site's own files that the build has changed, and that must be committed."""


def build(options: Options, problems: Problems) -> Built:
    """Builds the site. After a Stop or an OSError, the previous output and the ledgers are as they were."""
    output, shown = options.output_folder()
    lock = exclusive(options.root.resolve(), output, lambda: options.on_step("Waiting for another build"))
    with lock:
        cache = Cache(options.root.resolve())
        results, inputs = _score(options, cache, problems)
        staging = Staging(output, shown)
        with staging as folder:
            built = _render(results, inputs, cache, folder, options, problems)
            options.on_step("Publishing")
            staging.finish(folder)
            # Recorded first: no number is ever published that the ledger lacks.
            records = {} if options.preview else _records(results)
            with _recording(records):
                staging.publish()
        cache.drop_unused()
    return replace(built, recorded=tuple(path.relative_to(results.site.root).as_posix() for path in records))


def check(options: Options, problems: Problems) -> Built:
    """A build that writes nothing."""
    cache = Cache(None)
    results, inputs = _score(options, cache, problems)
    files_to_keep(*options.output_folder())
    return _render(results, inputs, cache, Folder(None), options, problems)


def _score(options: Options, cache: Cache, problems: Problems) -> tuple[Results, Inputs]:
    options.on_step("Reading and scoring logs")
    site = load_site(options.root, problems, options.base_url, now=options.now)
    warn_of_hidden_in_texts(site, problems)
    last_build, inputs = None if options.retry else options.output_folder()[0], Inputs(site)
    scorer = partial(score_with_cache, cache, inputs, options.jobs)
    return load_results(site, options.now, problems, options.preview, last_build, scorer), inputs


def _render(
    scored: Results, inputs: Inputs, cache: Cache, folder: Folder, options: Options, problems: Problems
) -> Built:
    results = replace(scored, site=with_public_reasons(scored.site))
    site, budget = results.site, results.site.settings.size_budget_mb
    limit = budget if "size_budget_mb" in site.settings.model_fields_set else USUAL_LIMIT_MB
    [callsigns] = results.public.column("select count(*) from public_callsigns")
    count = options.jobs or worker_count(callsigns * len(results.languages))
    sizes, old = estimate_sizes(results), frozenset(event.id for event in old_events(site, results.now))
    # The workers do their imports while the diplomas are designed, which takes only one core.
    with closing(Workers(count, (render.__name__, writing.__name__), options.on_files)) as workers:
        # The second try is for an estimate that was too low.
        for archived in dict.fromkeys([events_to_archive(results, sizes, budget), old]):
            folder.clear()
            results.public.read_together(_reading_groups(sizes, archived))
            archive = Archive(results, archived, cache, inputs)
            compact = _write(results, archive, sizes.total(archived), budget, workers, folder, options, problems)
            if (size := sum(folder.sizes.values())) <= budget * MEGABYTE:
                break

    if size > limit * MEGABYTE:
        place = site.source.place("size_budget_mb")
        problems.add_warning(place, "site_over_budget", size=f"{size / MEGABYTE:.1f}", limit=f"{limit:g}")
    problems.stop_on_errors(options.strict)
    return Built(scored, len(folder.sizes), size, compact | archived, archived)


def _reading_groups(sizes: Sizes, archived: frozenset[str]) -> Iterator[list[str]]:
    """Groups the events. Archived ones stand apart, since a build reads nothing of those in the cache."""
    for wanted in (True, False):
        contacts = {event: size.contacts for event, size in sizes.by_event.items() if (event in archived) == wanted}
        yield from in_groups(contacts, _CONTACTS_A_QUERY)


def _write(
    results: Results,
    archive: Archive,
    expected_pages: int,
    budget: float,
    workers: Workers,
    folder: Folder,
    options: Options,
    problems: Problems,
) -> frozenset[str]:
    """Returns the events that are compact without being archived."""
    options.on_step("Designing diplomas")
    archived = [read_diploma_note(note, problems) for note in workers.run(archive.diploma_jobs(), folder)]
    expected = sum(folder.sizes.values()) + expected_pages
    # Designing takes one core, and the CSV files need hardly any Python.
    with ThreadPoolExecutor(1) as beside:
        csv = beside.submit(_write_csv, replace(results, public=results.public.for_thread()), archive, folder)
        diplomas = prepare_diplomas(results, problems, archive.event_ids)
    csv.result()
    for each in archived:
        diplomas.name_fonts |= each.name_fonts
    savings, so_far = diplomas.savings, dict(folder.sizes)

    def write(compact: frozenset[str]) -> frozenset[str]:
        """Returns the events that must be compact, now that all sizes are known."""
        offer = reduce(Downloads.joined, (each.offer for each in archived), diplomas.offer(compact))
        pages = chain(page_jobs(results, offer, archive.page_job, problems), manage_jobs(results, offer, problems))
        workers.run(chain(pages, diplomas.jobs(compact)), folder)
        problems.stop_on_errors()
        unsaved = sum(saving for event, saving in savings.items() if event not in compact)
        return compact_events(savings, sum(folder.sizes.values()) - unsaved, budget)

    options.on_step("Writing pages and diplomas")
    # Pages link to diplomas by how they are stored, and that depends on how much of the budget the pages use.
    guess = compact_events(savings, expected + diplomas.estimate_compact_size(), budget)
    if (compact := write(guess)) != guess:
        folder.clear(but=so_far)
        write(compact)
    return compact


def _write_csv(results: Results, archive: Archive, folder: Folder) -> None:
    for event in (event for event in results.site.events if event.id not in archive.event_ids):
        write_csv_files(csv_tables(results, event), folder)


def _records(results: Results) -> dict[Path, bytes | None]:
    """The ledgers with new numbers, and what final results depend on. None stands for no file."""
    ledgers = {ledger.path: ledger.to_bytes() for ledger in results.ledgers if ledger.added}
    return files_to_freeze(results.site) | ledgers


@contextmanager
def _recording(records: dict[Path, bytes | None]) -> Iterator[None]:
    """Saves the records, and takes them back if the site then cannot be published."""
    before: dict[Path, bytes | None] = {}
    try:
        for path, data in records.items():
            old = bytes_of(path)
            put(path, data)
            before[path] = old
        yield
    except OSError:
        for path, old in before.items():
            put(path, old)
        raise
