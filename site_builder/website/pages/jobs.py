"""The jobs that write a site's pages."""

import hashlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from site_builder.config.site import upload_url
from site_builder.diplomas.downloads import Downloads
from site_builder.logs.senders import blank_listener_log
from site_builder.output.workers import Job
from site_builder.problems import Problems
from site_builder.rules.wording.logging_references import where_to_write
from site_builder.standings.results import Results
from site_builder.website.pages.addresses import (
    CALENDAR_PATH,
    absent_pages,
    event_path,
    hall_of_fame_path,
    ranking_path,
    site_path,
)
from site_builder.website.pages.assets import asset_files, write_files
from site_builder.website.pages.callsign.batches import callsign_batches, callsigns_with_pages
from site_builder.website.pages.callsign.render import write_callsign_pages
from site_builder.website.pages.content import Content, read_content, title_from
from site_builder.website.pages.event.listings import hall_of_fame_pages, ranking_pages, register_pages
from site_builder.website.pages.event.log_states import log_states
from site_builder.website.pages.event.overview import Overview, missing_contact, on_air, overviews
from site_builder.website.pages.event.report import Report, ReportWords, reports
from site_builder.website.pages.event.statistics import statistics
from site_builder.website.pages.feeds import feed_files, sitemap
from site_builder.website.pages.script_words import word_files
from site_builder.website.pages.search_index import index_files, search_pages
from site_builder.website.pages.templating import BuildContext, PageSpec, write_pages, write_root_page

PAGES_A_JOB = 40
ArchivedJob = Callable[[BuildContext, Overview], tuple[Job, list[str]]]
"""Gives the job for an archived event's `result_pages`, and those of their paths that the sitemap names."""


def page_jobs(results: Results, offer: Downloads, archived_job: ArchivedJob, problems: Problems) -> Iterator[Job]:
    site = results.site
    content = read_content(site, results.now, problems)
    menus = {language.code: content.menu(language.code) for language in results.languages}
    assets = [*asset_files(site), *word_files(results.languages)]
    events = overviews(results)
    build_context = BuildContext(
        site,
        results.languages,
        results.now,
        offer,
        menus,
        plans=results.plans,
        with_logs={each.event.id: frozenset(one.station for one in each.activators if one.has_log) for each in events},
        assets_version=_version_of(assets),
    )
    ended = reports(results, events)
    callsigns = callsigns_with_pages(results)

    listed = []
    drafts = tuple(event_path(event.id, "") for event in site.events if not event.state.is_listed)
    specs = _page_specs(results, events, ended, callsigns, content, offer, problems)
    while some := list(islice(specs, PAGES_A_JOB)):
        listed += [spec.path for spec in some if spec.listed and not spec.path.startswith(drafts)]
        yield partial(write_pages, build_context, some)
    for overview in (overview for overview in events if overview.event.id in offer.archived):
        job, paths = archived_job(build_context, overview)
        listed += paths
        yield job
    yield partial(write_root_page, build_context, PageSpec("root.html", "index.html", {}), "")
    # A host serves this page at the missing address, however deep that is.
    yield partial(
        write_root_page, build_context, PageSpec("404.html", "404.html", {}), site_path(site.settings.base_url)
    )
    yield partial(write_files, [*assets, *content.files.items(), *index_files(callsigns)])
    yield partial(write_files, [*feed_files(results, events, ended), ("sitemap.xml", sitemap(site, listed))])
    if site.accepts_listeners:
        yield partial(write_files, [(f"{code}/listener-log.csv", blank_listener_log(code)) for code in menus])
    for batch in callsign_batches(results, offer.archived):
        yield partial(write_callsign_pages, build_context, batch)


def _version_of(assets: list[tuple[str, str | Path]]) -> str:
    """Digests the scripts and styles. It follows the theme alone, so the kept pages of archived events stay valid."""
    digest = hashlib.sha256()
    for name, content in assets:
        if name.endswith((".js", ".css")):
            digest.update(content.read_bytes() if isinstance(content, Path) else content.encode())
    return digest.hexdigest()[:6]


def _page_specs(
    results: Results,
    events: list[Overview],
    ended: dict[str, Report],
    callsigns: list[str],
    content: Content,
    offer: Downloads,
    problems: Problems,
) -> Iterator[PageSpec]:
    listed = [overview for overview in events if overview.event.state.is_listed]
    home = {"overviews": listed, "versions": content.pages.get("index"), "manage_path": content.manage_path}
    yield PageSpec("home.html", "index.html", home)
    yield PageSpec("manage.html", content.manage_path, {}, listed=False)
    for name, versions in content.pages.items():
        if name != "index":
            yield PageSpec("page.html", f"{name}.html", {"versions": versions, "name": title_from(name)})
    yield PageSpec("calendar.html", CALENDAR_PATH, {}, listed=False)
    yield from search_pages(callsigns, listed)
    yield from hall_of_fame_pages(results, hall_of_fame_path(content.menu(results.languages[0].code)))
    for overview in events:
        event = overview.event
        contexts: dict[str, dict[str, object]] = {
            "rules": {"versions": content.clauses.get(event.id)},
            "activators": {},
            "listeners": {"ranking": ranking_path(event.id, "listeners")},
            "logs": log_states(results, event, problems)
            | {
                "upload_url": upload_url(results.site, event),
                "where_to_write": {each.code: where_to_write(event, each) for each in results.languages},
            },
            "missing": missing_contact(results.site, overview),
            "embed": {},
        }
        for name in absent_pages(event):
            del contexts[name]
        if report := ended.get(event.id):
            contexts["report"] = {"report": report, "words_of": ReportWords}
        shared = {"event": event, "overview": overview}
        own = {"versions": content.stories.get(event.id), "on_air": on_air(results, overview)}
        yield PageSpec("event.html", event_path(event.id), shared | own)
        for name, context in contexts.items():
            yield PageSpec(f"{name}.html", event_path(event.id, f"{name}.html"), shared | context, name != "embed")
        if event.id not in offer.archived:
            yield from result_pages(results, overview)


def result_pages(results: Results, overview: Overview) -> Iterator[PageSpec]:
    """An event's pages that take long to make. They depend on nothing but its own results."""
    event = overview.event
    context = {"event": event, "overview": overview} | statistics(results, event)
    yield PageSpec("statistics.html", event_path(event.id, "statistics.html"), context)
    yield from ranking_pages(results, overview)
    yield from register_pages(results, overview)
