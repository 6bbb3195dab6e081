"""What is kept of old events saves time, and changes nothing else."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import site_builder
from site_builder.problems import Place, Problem
from site_builder.problems.messages import Message
from site_builder.radio.countries import SHIPPED
from site_builder.standings.scoring.stages import STAGES, new_database
from site_builder.website.archive import files, scores
from site_builder.website.archive.cache import problems_in, problems_to_note
from tests.sites import SiteFolder, qso
from tests.website.pages import showcase, test_closing
from tests.website.pages.showcase import EVENTS, write_showcase

SITE = showcase.SITE.replace('["pl", "en"]', '["en"]')
NOW = "2026-06-01T12:00"
BUDGET = "size_budget_mb = 0.1\n"
OLD = {"voyage", "running", "old"}


def built(site, *arguments, now=NOW):
    """All that a build gives."""
    result = site.build(*arguments, now=now)
    return showcase.files(site), result.stdout, result.stderr


def cache_of(site):
    return site.root / ".awardsite-cache"


@pytest.fixture(autouse=True)
def keep_even_small_logs(monkeypatch):
    monkeypatch.setattr(scores, "WORTH_KEEPING", 1)


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    site = write_showcase(tmp_path_factory.mktemp("kept"))
    site.write("site.toml", BUDGET + SITE)
    site.log(*(qso(call, "2024-06-01 10:00") for call in ["SP5ZZA", *showcase.CROWD[:3]]), event="old")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scores, "WORTH_KEEPING", 1)
        site.build(now=NOW)
    return site


@pytest.fixture
def warm(first_build, tmp_path):
    """Under a name that a pattern of files would read otherwise."""
    return SiteFolder(shutil.copytree(first_build.root, tmp_path / "club [1] event=x"))


@pytest.fixture
def made(monkeypatch):
    """The events whose scores, diplomas or pages were made again."""
    events = set()

    def watch(module, name, events_of):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: events.update(events_of(*given)) or real(*given))

    watch(scores, "_keep", lambda site, *_: [event.id for event in site.events])
    watch(files, "_write_diplomas", lambda context, event, *_: [event])
    watch(files, "write_entries", lambda context, event, *_: [event])
    return events


def as_if_never_kept(site, monkeypatch, *arguments, now=NOW):
    """With all events scored together, and every file made."""
    shutil.rmtree(cache_of(site), ignore_errors=True)
    monkeypatch.setattr(scores, "WORTH_KEEPING", 10**12)
    return built(site, *arguments, now=now)


def test_a_later_build_makes_nothing_of_old_events_again(warm, made, monkeypatch):
    later = "2026-06-02T09:00"
    warm.log(qso("SP5ZZA", "2026-06-01 10:00"), event="next")
    from_cache = built(warm, "--preview", now=later)
    assert made == set()
    assert "logs/voyage/log.adi" in from_cache[2]
    assert from_cache == as_if_never_kept(warm, monkeypatch, "--preview", now=later)


def test_old_events_within_the_budget_are_the_same_from_kept_scores(warm, monkeypatch):
    warm.write("site.toml", SITE)
    kept = built(warm, "--jobs", 2)
    assert "diplomas/voyage/main/SP5ZZA.pdf" in kept[0]
    assert [path.name[:6] for path in cache_of(warm).glob("[!.]*")] == ["scores"] * 3
    assert kept == as_if_never_kept(warm, monkeypatch)


def test_a_final_event_with_grants_and_operators_is_kept_from_its_first_build_on(site, monkeypatch):
    site.write("site.toml", BUDGET + SITE)
    site.event(test_closing.RULES)
    site.event(test_closing.EVENT.replace("2025", "2026"), "next")
    site.write("events/voyage/corrections.toml", test_closing.CORRECTIONS)
    site.log(*test_closing.LOG)
    assert "archived" in site.build(now=NOW).stdout
    first = list(cache_of(site).glob("scores-*"))
    site.build(now=NOW)
    assert "As an operator" in (site.output / "en/call/SP1ZZX.html").read_text("utf-8")
    assert "Award, no. 4" in (site.output / "en/call/SP9ZZS.html").read_text("utf-8")
    assert first and list(cache_of(site).glob("scores-*")) == first
    site.write("cty.csv", SHIPPED.read_bytes().replace(b",230,EU,", b",230,AS,"))
    kept = built(site)
    assert "DL1ZZE EU" in site.cells("results", "callsign region")
    assert kept == as_if_never_kept(site, monkeypatch)


def _add_one_log_and_rename_another(site):
    site.log(qso("DL7ZZL"), name="late.adi")
    (site.root / "logs/old/log.adi").rename(site.root / "logs/old/a.adi")


def _edit_rules_and_another_ledger(site):
    site.event(EVENTS["voyage"].replace("value = 5", "value = 10"))
    ledger = "events/running/issued.csv"
    site.write(ledger, (site.root / ledger).read_text("utf-8") + "bronze,900,DL9ZZZ,2025-05-12\n")


_STAMPED = '{% extends "event_base.html" %}{% block built %}{{ now }}{% endblock %}'
CHANGES = {
    "a late log and a renamed one": (_add_one_log_and_rename_another, {"voyage", "old"}),
    "the rules and a ledger": (_edit_rules_and_another_ledger, {"voyage", "running"}),
    "hidden": (lambda site: site.write("site.toml", BUDGET + SITE.replace("SP9ZZH", "SP5ZZA")), OLD),
    "the country file": (lambda site: site.write("cty.csv", SHIPPED.read_bytes().replace(b"Poland", b"Polska")), OLD),
    "the menu": (lambda site: site.write("content/history.en.md", "# History\n"), OLD),
    "the theme": (lambda site: site.write("themes/default/diploma/look.toml", 'colour = "#770000"\n'), OLD),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_makes_again_what_it_bears_on(warm, made, monkeypatch, change):
    apply, affected = CHANGES[change]
    apply(warm)
    after = built(warm, "--preview")
    assert made == affected
    if affected != OLD:
        assert after == as_if_never_kept(warm, monkeypatch, "--preview")


def test_the_address_and_the_day_count_as_far_as_they_show(warm):
    assert not list(warm.output.glob("diplomas/old/*"))
    warm.event(EVENTS["old"].replace("2025-01-31", "2026-06-01"), "old")
    warm.write("themes/default/templates/event_base.html", _STAMPED)
    built(warm)
    assert list(warm.output.glob("diplomas/old/*.pack"))
    warm.build("--base-url", "https://example.net/", now="2026-06-02T09:00")
    assert not list(warm.output.glob("diplomas/old/*"))
    assert "https://example.net/en/events/voyage/" in showcase.read(warm, "en/events/voyage/ranking.html")
    warm.build("--base-url", "https://example.net/", now="2026-06-02T10:00")
    assert "2026-06-02 10:00" in showcase.read(warm, "en/events/voyage/ranking.html")


def test_a_damaged_cache_costs_only_time(warm, made):
    whole = built(warm)
    entries = sorted(cache_of(warm).glob("[!.]*"))
    assert len(entries) == 9
    for number, entry in enumerate(entries):
        largest = max(entry.iterdir(), key=lambda path: path.stat().st_size)
        if number % 4 == 0:
            largest.write_bytes(largest.read_bytes().replace(b"a", b"b"))
        elif number % 4 == 1:
            largest.unlink()
        elif number % 4 == 2:
            (entry / "note.json").write_bytes(b"")
        else:
            shutil.rmtree(entry)
            entry.write_bytes(b"no folder")
    (cache_of(warm) / "left by a killed build").mkdir()
    assert built(warm) == whole
    assert made == OLD
    assert sorted(cache_of(warm).glob("[!.]*")) == entries

    shutil.rmtree(cache_of(warm))
    cache_of(warm).write_bytes(b"no folder")
    assert built(warm) == whole


def test_the_cache_is_never_published_or_committed_and_check_makes_none(warm):
    assert not [name for name in showcase.files(warm) if "cache" in name or name.endswith((".parquet", ".zip"))]
    subprocess.run(["git", "init", "-q", warm.root], check=True)
    assert b"cache" not in subprocess.run(["git", "status", "--short"], cwd=warm.root, capture_output=True).stdout
    shutil.rmtree(warm.root / ".git")
    shutil.rmtree(cache_of(warm))
    assert "archived to fit the size budget" in warm.run("check", "--now", NOW).stdout
    assert not cache_of(warm).exists()


def test_an_error_in_an_old_event_stops_the_build(warm):
    warm.event(EVENTS["old"].replace("value = 1 }]", "value = 900000 }]\nfactors = [{ value = 900000 }]"), "old")
    result = warm.run("build", "--now", NOW)
    assert (result.exit_code, "error: points and factors multiply" in result.stderr) == (1, True)


def test_every_table_that_is_read_after_scoring_is_kept():
    package = Path(site_builder.__file__).parent
    # These run before, only for running events, or with all events scored together.
    elsewhere = {"scoring", "worth_calling", "inspection", "filing", "collecting"}
    queries = [path for path in package.rglob("*.sql") if not elsewhere & set(path.relative_to(package).parts)]
    text = re.sub("--.*", "", "".join(path.read_text("utf-8") for path in queries))
    named = set(re.findall(r"(?:from|join) (\w+)", text)) - set(re.findall(r"(\w+) as \(", text))
    of_scoring = {*new_database().column("show tables"), *(table for stage in STAGES.values() for table in stage)}
    views_of_kept = {"attributed_records", "logged_contacts", "activator_contacts"}
    of_scoring -= {"call_regions"}  # given results make it anew for their own callsigns
    assert named & of_scoring <= {*scores.IN_FILES, *scores.IN_MEMORY, *scores.FROM_RULES, *views_of_kept}


def test_a_kept_problem_has_its_kind_values_and_pointer():
    place, fault = Place("event.toml", 3, "/awards/0"), Message("template_missing", name="a.html")
    problem = Problem.at(place, "error", "template_fails", fault=fault)
    [kept] = problems_in(json.loads(json.dumps({"problems": problems_to_note([problem])})))
    assert (kept, kept.message, kept.pointer) == (problem, problem.message, "/awards/0")
