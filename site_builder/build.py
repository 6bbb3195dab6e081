"""A build, from top to bottom."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain
from pathlib import Path

from site_builder.config.loading import load_site
from site_builder.csv_files import write_csv_files
from site_builder.diplomas import writing
from site_builder.diplomas.jobs import prepare_diplomas
from site_builder.manage.jobs import manage_jobs
from site_builder.numbering.ledger import Ledger
from site_builder.output.budget import MEGABYTE, compact_events
from site_builder.output.folder import Folder
from site_builder.output.ownership import files_to_keep, refuse_overlap
from site_builder.output.staging import Staging, exclusive
from site_builder.output.workers import Workers, gc_paused, worker_count
from site_builder.pages.callsign import render
from site_builder.pages.jobs import estimate_size, page_jobs
from site_builder.problems import Problems
from site_builder.public.own_texts import warn_of_hidden_in_texts, with_public_reasons
from site_builder.results import Results, load_results
from site_builder.textfiles import replace_file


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


def build(options: Options, problems: Problems) -> Built:
    """Raises Stop or OSError if it cannot finish; the previous output and the ledgers are then as they were."""
    output, shown = options.output_folder()
    lock = exclusive(options.root.resolve(), output, lambda: options.on_step("Waiting for another build"))
    with lock, gc_paused():
        results = _score(options, problems)
        staging = Staging(output, shown)
        with staging as folder:
            built = _render(results, folder, options, problems)
            options.on_step("Publishing")
            staging.finish(folder)
            # Recorded first: no number is ever published that the ledger lacks.
            with _recording([] if options.preview else results.ledgers):
                staging.publish()
    return built


def check(options: Options, problems: Problems) -> Built:
    """A build that writes nothing."""
    with gc_paused():
        results = _score(options, problems)
        files_to_keep(*options.output_folder())
        return _render(results, Folder(None), options, problems)


def _score(options: Options, problems: Problems) -> Results:
    options.on_step("Reading and scoring logs")
    site = load_site(options.root, problems, options.base_url)
    warn_of_hidden_in_texts(site, problems)
    last_build = None if options.retry else options.output_folder()[0]
    return load_results(site, options.now, problems, options.preview, last_build)


def _render(scored: Results, folder: Folder, options: Options, problems: Problems) -> Built:
    results = replace(scored, site=with_public_reasons(scored.site))
    site, budget = results.site, results.site.settings.size_budget_mb
    [callsigns] = results.public.column("select count(*) from public_callsigns")
    count = options.jobs or worker_count(callsigns * len(results.languages))
    # The workers do their imports while the diplomas are designed, which takes only one core.
    with closing(Workers(count, (render.__name__, writing.__name__), options.on_files)) as workers:
        options.on_step("Designing diplomas")
        diplomas = prepare_diplomas(results, problems)
        savings = diplomas.savings

        def write(compact: frozenset[str]) -> frozenset[str]:
            """Returns the events that must be compact, now that all sizes are known."""
            offer = diplomas.offer(compact)
            pages = chain(page_jobs(results, offer, problems), manage_jobs(results, offer, problems))
            jobs = chain(pages, diplomas.jobs(compact))
            workers.run(jobs, folder, meanwhile=lambda: write_csv_files(results, folder))
            problems.stop_on_errors()
            unsaved = sum(saving for event, saving in savings.items() if event not in compact)
            return compact_events(savings, sum(folder.sizes.values()) - unsaved, budget)

        options.on_step("Writing pages and diplomas")
        # Pages link to diplomas by how they are stored, and that depends on how much of the budget the pages use.
        guess = compact_events(savings, estimate_size(results) + diplomas.estimate_compact_size(), budget)
        if (compact := write(guess)) != guess:
            folder.clear()
            write(compact)

    size = sum(folder.sizes.values())
    if size > budget * MEGABYTE:
        cause = f"the site takes {size / MEGABYTE:.1f} MB, over its budget of {budget:g} MB, even with compact diplomas"
        fix = "raise size_budget_mb if the host allows, or drop a language or an old event"
        problems.warn(*site.source.at("size_budget_mb"), cause, fix)
    problems.stop_on_errors(options.strict)
    return Built(scored, len(folder.sizes), size, compact)


@contextmanager
def _recording(ledgers: list[Ledger]) -> Iterator[None]:
    """Save the new numbers, and take them back if the site then cannot be published."""
    before: dict[Path, bytes | None] = {}
    try:
        for ledger in (ledger for ledger in ledgers if ledger.added):
            old = ledger.path.read_bytes() if ledger.path.exists() else None
            replace_file(ledger.path, ledger.to_bytes())
            before[ledger.path] = old
        yield
    except OSError:
        for path, old in before.items():
            path.unlink() if old is None else replace_file(path, old)
        raise
