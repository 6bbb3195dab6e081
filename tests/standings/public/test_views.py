"""The site is made from the public views alone, and they leave out what is hidden."""

import re
from dataclasses import replace
from datetime import datetime

import duckdb
import pytest

from site_builder.config.loading import load_site
from site_builder.diplomas.jobs import prepare_diplomas
from site_builder.output.folder import Folder
from site_builder.problems import Problems
from site_builder.standings.public.views import RUNNING_VIEWS, VIEWS
from site_builder.standings.results import load_results
from site_builder.website.csv_files import csv_tables, write_csv_files
from site_builder.website.pages.jobs import page_jobs
from site_builder.website.sizes import estimate_sizes
from tests.sites import EVENT, REPOSITORY, SITE, SiteFolder, qso, snapshot

SOURCE = REPOSITORY / "site_builder"
MORE = """
[[awards]]
id = "bands"
title = "Bands"
needs = [{ distinct = "bands", at_least = 3 }]

[[awards]]
id = "operator"
title = "Operator"
for = "activators"

[[awards]]
id = "crew"
title = "Crew"
for = "operators"

[[awards]]
id = "phone"
title = "Phone"
modes = ["SSB"]

[diplomas]
cards = true
"""
HEARD = "date,time,band,mode,heard,working\n"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return scored(SiteFolder(tmp_path_factory.mktemp("views")))


def scored(site, hidden=(), hide_times=False):
    site.write("site.toml", SITE + f"hidden = {list(hidden)}\n")
    site.event("hide_times = true\n" * hide_times + EVENT + MORE)
    site.log(
        *(
            qso(call, "2025-04-12 10:17", band, operator="SP5ZZA")
            for call in ("SP5ZZA", "DL1ZZA")
            for band in ("40m", "20m")
        )
    )
    lines = "2025-04-12,10:17,40m,SSB,SQ8ZZA,SP5ZZA\n2025-04-12,11:17,40m,SSB,SP5ZZA,DL1ZZA\n"
    for listener in ("SP9-1234", "SP9-7777"):
        site.write(f"logs/voyage/swl/{listener}.csv", HEARD + lines)
    problems = Problems()
    return load_results(load_site(site.root, problems), datetime(2025, 5, 1), problems)


def cells(results):
    return {view: [cell for row in results.public.rows(f"from {view}") for cell in row] for view in VIEWS}


def test_the_public_connection_sees_no_other_table(results):
    others = set(results.db.column("show tables")) - set(VIEWS)
    assert {"contacts", "results", "records", "hidden"} <= others
    for table in others:
        with pytest.raises(duckdb.CatalogException):
            results.public.rows(f"from {table}")
        with pytest.raises(duckdb.CatalogException):
            next(results.public.batches(f"from {table}"))


def test_every_file_of_the_site_is_made_without_the_other_tables(results):
    results, folder, problems = replace(results, db=None), Folder(None), Problems()
    diplomas = prepare_diplomas(results, problems)
    assert estimate_sizes(results).total(frozenset())
    write_csv_files(csv_tables(results, results.site.event("voyage")), folder)
    for job in (*page_jobs(results, diplomas.offer(frozenset()), None, problems), *diplomas.jobs(frozenset())):
        job(folder)
    made = {"en/call/SP5ZZA.html", "data/voyage/contacts.csv", "cards/voyage/SP5ZZA.pdf", "events.json"}
    assert made <= set(folder.sizes)


def test_no_writer_of_the_site_goes_round_the_views():
    writers = [*SOURCE.glob("website/pages/**/*.*"), *SOURCE.glob("diplomas/**/*.*"), *SOURCE.glob("website/sql/*")]
    sources = [path for path in (*writers, *SOURCE.glob("website/*.py")) if path.suffix in (".py", ".sql")]
    own_rule = re.compile(r"results\.(db|preview|ledgers)\b|settings\.hidden|\bmemory\.(main\.)?\w")
    assert [path.name for path in sources if own_rule.search(path.read_text("utf-8"))] == []


def test_the_views_hide_a_callsign_that_was_scored(site, results):
    hidden = ["SP5ZZA", "SP9-7777"]
    assert {view for view, found in cells(results).items() if set(hidden) & set(map(str, found))} == set(VIEWS) - {
        "public_activators",
        "public_activity",
        "public_hidden_numbers",
    }
    results = scored(site, hidden)
    assert [view for view, found in cells(results).items() if any(call in str(found) for call in hidden)] == []


def test_the_views_keep_a_hidden_activator_only_as_a_station(site, results):
    assert "SQ8ZZA" in results.public.column("select callsign from public_diplomas")
    results = scored(site, ["SQ8ZZA"])
    listing = {view for view, found in cells(results).items() if "SQ8ZZA" in found}
    assert listing == {"public_activators", "public_contacts", "public_logs"}


def test_no_view_holds_a_hidden_time(site, results):
    def with_times():
        return {view for view, found in cells(results).items() if any(isinstance(cell, datetime) for cell in found)}

    assert with_times() == {"public_activators", "public_contacts", "public_logs"}
    results = scored(site, hide_times=True)
    assert with_times() == set()
    assert set(results.public.column("select hour from public_activity")) == {None}


def test_the_views_of_a_running_event_hide_callsigns_and_times(site):
    site.write("site.toml", SITE + 'hidden = ["SP5ZZA"]\n')
    site.event("hide_times = true\ncontacts = { gap_minutes = 60 }\n" + EVENT)
    site.log(qso("SP5ZZA"), qso("DL1ZZA", "2025-04-12 10:17", mode="SP5ZZA"))
    problems = Problems()
    public = load_results(load_site(site.root, problems), datetime(2025, 4, 12, 10, 30), problems).public
    found = str([public.rows(f"from {view}") for view in RUNNING_VIEWS])
    assert "DL1ZZA" in found and "SP5ZZA" not in found and ", 17)" not in found


def test_a_hidden_callsign_that_a_listener_names_first_is_in_no_file(site):
    site.write("site.toml", SITE + 'hidden = ["SP5ZZA"]\n')
    site.log(qso("DL1ZZA"))
    site.write("logs/voyage/swl/SP9-1234.csv", HEARD + "2025-04-12,11:17,40m,SSB,SP5ZZA,DL1ZZA\n")
    site.build()
    assert "SP9-1234 not_in_log" in site.cells("contacts", "callsign status")
    assert [name for name, content in snapshot(site.output).items() if b"SP5ZZA" in content] == []
