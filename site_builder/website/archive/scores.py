"""Chooses the old events, scores them apart from the others on every core, and keeps their tables as Parquet files."""

import glob
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.arrow_helpers import in_threads
from site_builder.logs.files import files_below
from site_builder.output.folder import MEGABYTE, Folder
from site_builder.output.workers import Workers, core_count, in_groups
from site_builder.problems import Problem, Problems, Stop
from site_builder.standings.results import Results
from site_builder.standings.scoring.rule_tables import rule_rows
from site_builder.standings.scoring.scores import Scores, score
from site_builder.support.database import Database
from site_builder.website.archive.cache import Cache, CacheEntry, Inputs, problems_in, problems_to_note
from site_builder.website.sizes import Sizes

# Besides its artwork, an award has a base, two pictures and a description; a diploma has a stamp.
_AWARD_BYTES, _STAMP_BYTES, _PACKED_BYTES = 400_000, 1200, 450
WORTH_KEEPING = 10_000_000
"""Bytes of old logs. Fewer are scored with the rest, which is as quick."""
_LOG_BYTES_A_JOB = 48_000_000
"""Planning the queries takes as long as scoring a usual event, so several share that."""
# The tables that anything reads once an old event is scored. Those with a row for each contact stay in their files.
IN_FILES = ("records", "heard", "claims", "merged_contacts", "contacts", "progress", "need_progress")
IN_MEMORY = (
    *("log_stations", "stations", "logs", "results", "activators", "operators"),
    *("earned", "award_results", "endorsements", "resent_calls"),
)
FROM_RULES = ("events", "time_slices", "awards", "need_options", "corrections")
"""These depend on the day of the build, or cost nothing."""


def old_events(site: Site, now: datetime) -> list[Event]:
    """The old events, newest first. The last dated one that has begun is never old, since visitors come for it."""
    begun = [event for event in site.listed_events if event.phase(now) != "upcoming"]
    return [event for event in begun[1:] if event.state.is_old(now)]


def events_to_archive(results: Results, pages: Sizes, budget_mb: float) -> frozenset[str]:
    """The oldest, until the site is expected to fit with every event compact."""
    events, now = results.site.events, results.now
    designs = sum(
        _AWARD_BYTES * len(event.rules.awards) + _artwork_bytes(event) for event in events if not event.is_given
    )
    stamps = {event.id: pages.by_event[event.id].diplomas for event in events if event.window(now) == "open"}
    archived: frozenset[str] = frozenset()
    for event in reversed(old_events(results.site, now)):
        stamp_bytes = sum(count * (_PACKED_BYTES if of in archived else _STAMP_BYTES) for of, count in stamps.items())
        if pages.total(archived) + designs + stamp_bytes <= budget_mb * MEGABYTE:
            break
        archived |= {event.id}
    return archived


def _artwork_bytes(event: Event) -> int:
    names = {look.artwork for look in (event.rules.diplomas, *event.rules.awards)}
    return sum((event.folder / name).stat().st_size for name in names if name)


def score_with_cache(
    cache: Cache, inputs: Inputs, jobs: int | None, site: Site, now: datetime, problems: Problems
) -> Scores:
    """Scores as `score` does, but a contact's id is unique only in its event, and the steps hold no old event."""
    old = old_events(site, now)
    log_bytes = {event.id: _log_bytes(site, event) for event in old}
    if sum(log_bytes.values()) < WORTH_KEEPING:
        return score(site, now, problems)
    digests = in_threads(inputs.of_scores, list(log_bytes))
    entries = {event: cache.entry("scores", digest) for event, digest in zip(log_bytes, digests, strict=True)}
    missing = {event: size for event, size in log_bytes.items() if not entries[event].is_whole()}
    groups = [[site.event(event) for event in group] for group in in_groups(missing, _LOG_BYTES_A_JOB)]
    count = min(jobs or core_count(), len(groups))
    with closing(Workers(count, (__name__,), lambda written: None, only_waits=True)) as workers:
        keeping = (partial(_keep, replace(site, events=group), now, entries) for group in groups)
        for errors in workers.run(keeping, Folder(None)):
            problems.extend(errors)
    # An event that failed has no entry, and `score` then stops with all the errors.
    notes = {event: entry.note() for event, entry in entries.items() if not problems.count("error") or entry.is_whole()}
    for note in notes.values():
        problems.extend(problems_in(note))
    scores = score(replace(site, events=[event for event in site.events if event.id not in entries]), now, problems)
    cache.outlive(scores.db)
    scores.db.plan_for(is_small=False)
    scores.db.run("set parquet_metadata_cache = true")
    _add_rules(scores.db, replace(site, events=old), now)
    for table in (*IN_FILES, *IN_MEMORY):
        if files := [path for entry in entries.values() if (path := entry.folder / f"{table}.parquet").exists()]:
            _add_files(scores.db, table, files)
    return replace(scores, log_files=scores.log_files | {event: note["log_files"] for event, note in notes.items()})


def _log_bytes(site: Site, event: Event) -> int:
    found = files_below(site.root / "logs" / event.id, site.root.resolve())
    return sum(path.stat().st_size for path, refusal in found if not refusal and path.is_file())


def _keep(site: Site, now: datetime, entries: dict[str, CacheEntry], _: Folder) -> list[Problem]:
    """Makes the entries of the site's events, or returns why not."""
    from pyarrow.parquet import write_table

    problems = Problems()
    try:
        scores = score(site, now, problems)
    except Stop as halt:
        return [*problems, *halt.problems]
    with scores.db.connection:
        tables = {table: scores.db.table(f"from {table}") for table in (*IN_FILES, *IN_MEMORY)}
    for event in site.events:
        others = [f"{top}/{other.id}/" for other in site.events if other is not event for top in ("events", "logs")]
        with entries[event.id].making() as (folder, note):
            note["log_files"] = scores.log_files[event.id]
            note["problems"] = problems_to_note([p for p in problems if not f"{p.path}/".startswith(tuple(others))])
            for name, table in tables.items():
                if len(rows := table.filter(pc.field("event") == event.id)):
                    write_table(rows, folder / f"{name}.parquet", write_statistics=["event"])
    return []


def _add_rules(db: Database, site: Site, now: datetime) -> None:
    rows = list(rule_rows(site, now))
    # Given results are located after scoring, by their event's regions.
    known = set(db.column("select distinct region_set from regions"))
    db.insert("regions", (row for table, row in rows if table == "regions" and row["region_set"] not in known))
    for wanted in FROM_RULES:
        db.insert(wanted, (row for table, row in rows if table == wanted))


def _add_files(db: Database, table: str, files: list[Path]) -> None:
    """Makes a table's name stand for the rows that it had and those of the files."""
    own, kept = f"recent_{table}", f"kept_{table}"
    db.rename(table, own)
    db.connection.read_parquet([glob.escape(path.as_posix()) for path in files], hive_partitioning=False).to_view(kept)
    # Parquet has fewer types than DuckDB.
    columns = ", ".join(f'cast("{row.column_name}" as {row.column_type})' for row in db.rows(f"describe {own}"))
    kind = "view" if table in IN_FILES else "table"
    db.run(f"create {kind} {table} as from {own} union all select {columns} from {kept}")
