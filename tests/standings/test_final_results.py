"""After `final`, nothing outside an event's two folders changes its results."""

import shutil
from datetime import date, datetime

import pytest

from site_builder.config.event_state import EventState
from site_builder.radio import countries
from tests.output.shortcuts import only_tables, without_diplomas, without_pages  # noqa: F401
from tests.sites import EVENT, SITE, SiteFolder, qso, snapshot

pytestmark = pytest.mark.usefixtures("only_tables")

REGIONS = """[regions]
PL = { title = { pl = "Kraj", en = "Home" }, dxcc = [269] }
"near.by" = { prefixes = ["OK"], callsigns = ["JA1ZZI"] }
EU = { continents = ["EU"] }
DX = {}
"""
RULES = EVENT.replace("points = 10", "points = { PL = 20, EU = 5, DX = 5 }") + (
    '[[factors]]\nregions = ["DX"]\nvalue = 2\n[[awards]]\nid = "cup"\ntitle = "Cup"\ntop = 1\nregions = ["EU"]\n'
    "[results]\nfinal = 2025-05-04\n"
)
HUNTERS = ["SP5ZZE", "DL1ZZF", "K1ZZG", "OK1ZZH", "JA1ZZI"]
# Germany is in Asia and the United States are in Europe.
OTHER_COUNTRIES = "".join(
    f"{prefix},{name},{dxcc},{continent},1,1,0,0,0,{prefix} {more};\n"
    for prefix, name, dxcc, continent, more in [
        ("SP", "Poland", 269, "EU", "SQ OK JA"),
        ("DL", "Germany", 230, "AS", "F"),
        ("K", "United States", 291, "EU", ""),
    ]
)
FROZEN = ["frozen-cty.csv", "frozen-regions.toml"]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """Last built while it waited for logs."""
    site = SiteFolder(tmp_path_factory.mktemp("final"))
    site.write("site.toml", SITE + REGIONS)
    site.event(RULES)
    site.log(*map(qso, HUNTERS))
    site.build(now="2025-05-04T23:59")
    return site


@pytest.fixture
def site(original, tmp_path):
    return SiteFolder(shutil.copytree(original.root, tmp_path / "site", ignore=shutil.ignore_patterns("output")))


def frozen(site):
    return {name: data for name, data in snapshot(site.root / "events/voyage").items() if name in FROZEN}


def test_everything_outside_the_two_folders_may_change(site, monkeypatch, tmp_path):
    site.build(now="2025-05-05")
    data, own = snapshot(site.output / "data/voyage"), snapshot(site.root / "events/voyage")
    assert site.cells("results", "callsign region points") == [
        *("K1ZZG DX 10", "DL1ZZF EU 5", "JA1ZZI near.by 5", "OK1ZZH near.by 5", "SP5ZZE PL 5")
    ]
    assert site.cells("diplomas", "award callsign") == ["main DL1ZZF", "main K1ZZG", "cup DL1ZZF"]

    settings = 'title = "New"\nbase_url = "https://example.net/"\nlanguages = ["de"]\n'
    site.write("site.toml", settings + '[regions]\nASIA = { continents = ["AS"] }\nREST = {}\n')
    site.write("cty.csv", OTHER_COUNTRIES)
    site.event(EVENT.replace("2025", "2026"), "next")
    site.log(qso("DL1ZZF", "2026-04-12 10:00"), qso("SP5ZZE", "2025-04-13 10:00"), event="next")
    for has_own_file in (True, False):
        if not has_own_file:
            newer = (site.root / "cty.csv").rename(tmp_path / "cty.csv")
            shutil.copy(countries.SHIPPED.with_name("cty.NOTICE.txt"), tmp_path)
            monkeypatch.setattr("site_builder.config.frozen.SHIPPED", newer)
        shutil.rmtree(site.output)
        site.build(now="2026-05-01")
        assert snapshot(site.output / "data/voyage") == data
        assert snapshot(site.root / "events/voyage") == own
        assert site.cells("results", "callsign region", "next") == ["DL1ZZF ASIA"]


def test_the_last_build_before_the_day_decides_and_later_callsigns_get_regions(site):
    site.write("site.toml", SITE + "[regions]\nALL = {}\n")
    site.write("cty.csv", OTHER_COUNTRIES)
    site.log(qso("F5ZZJ"), name="late.adi")
    site.build(now="2025-05-05")
    assert {"DL1ZZF EU", "F5ZZJ EU"} <= set(site.cells("results", "callsign region"))


def test_a_later_final_opens_the_event_again(site):
    site.write("cty.csv", OTHER_COUNTRIES)
    site.event(RULES.replace("2025-05-04", "2025-05-20"))
    site.build(now="2025-05-10")
    assert "DL1ZZF DX" in site.cells("results", "callsign region")
    assert frozen(site)["frozen-cty.csv"].endswith(OTHER_COUNTRIES.encode())
    site.write("site.toml", SITE + "[regions]\nALL = {}\n")
    assert "there is no region 'PL' in site.toml" in site.run("check", "--now", "2025-05-10").stderr


def test_only_a_real_build_records_and_always_the_same_bytes(site, original):
    for name in FROZEN:
        (site.root / "events/voyage" / name).unlink()
    assert site.run("check", "--now", "2025-06-01").exit_code == 0
    site.build("--preview", now="2025-06-01")
    assert frozen(site) == {}
    site.build(now="2025-06-01")
    assert frozen(site) == frozen(original) and sorted(frozen(site)) == FROZEN


def test_an_event_without_final_keeps_nothing(site):
    site.event(RULES.replace("final = 2025-05-04", ""))
    site.build(now="2025-06-01")
    assert frozen(site) == {}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("event.toml", RULES.replace('["DX"]', '["AS"]'), "there is no region 'AS' in frozen-regions.toml"),
        ("event.toml", RULES.replace("05-04", "04-19"), "(2025-04-19) is before the event's end"),
        ("frozen-cty.csv", "nonsense\n", "events/voyage/frozen-cty.csv:1: error"),
        ("frozen-regions.toml", "", "events/voyage/frozen-regions.toml:1: error"),
        ("corrections.toml", '[[grant]]\ncallsign = "K1ZZG"\naward = "mian"\nreason = "x"', "did you mean 'main'"),
        ("corrections.toml", '[[strike]]\nstation = "SQ8ZZA"\nreason = "x"', "does not say which contacts to strike"),
    ],
    ids=range(6),
)
def test_faults(site, name, text, message):
    site.write(f"events/voyage/{name}", text)
    result = site.run("check", "--now", "2025-06-01")
    assert result.exit_code == 1 and message in result.stderr


@pytest.mark.parametrize(
    ("now", "provisional", "closed", "closed_to_listeners"),
    [
        ("2025-04-20T21:59", False, False, False),
        ("2025-04-20T22:00", True, False, False),
        ("2025-05-04T21:59", True, False, False),
        ("2025-05-04T22:00", False, True, False),
        ("2025-05-10T22:00", False, True, True),
    ],
)
def test_the_state_goes_by_the_events_own_days(now, provisional, closed, closed_to_listeners):
    days = {"start": date(2025, 4, 12), "end": date(2025, 4, 20), "timezone": "Europe/Warsaw"}
    more = {"results": {"final": date(2025, 5, 4)}, "swl": {"deadline": date(2025, 5, 10)}}
    state, now = (
        EventState.from_data(days | more | {"notices": [{"date": date(2025, 4, 15)}]}),
        datetime.fromisoformat(now),
    )
    assert (state.is_provisional(now), state.is_closed(now)) == (provisional, closed)
    assert state.is_closed(now, listener=True) == closed_to_listeners
    assert not state.is_closed(now, reopened=now)
    assert {datetime(2025, 5, 4, 22), datetime(2025, 4, 14, 22)} <= dict(state.turning_points()).keys()


def test_a_final_event_takes_a_log_only_by_name_but_listeners_have_their_own_deadline(site, tmp_path):
    site.event(RULES + "[swl]\ndeadline = 2025-05-10\n")
    logs = {
        "--station SQ8ZZA": "<EOH>" + qso("F5ZZJ"),
        "--hunter F5ZZK": "<EOH>" + qso("SQ8ZZB", station="F5ZZK"),
        "--listener SP9-1234": "date,time,band,mode,heard,working\n2025-04-12,10:00,40m,SSB,SQ8ZZA,K1ZZG\n",
    }

    def taken(*options):
        for sender, text in logs.items():
            (tmp_path / "log.txt").write_text(text)
            result = site.run("add", tmp_path / "log.txt", *sender.split(), *options)
            assert (result.exit_code == 0) != ("results of that event are final" in result.stderr)
            yield result.exit_code == 0

    assert list(taken("--now", "2025-05-11")) == [False, False, False]
    assert list(taken("--now", "2025-05-10")) == [False, False, True]
    assert list(taken("--now", "2025-05-11", "--event", "voyage")) == [True, True, True]
