"""The forms write what the models accept, and leave the rest alone."""

import json
import re
import tomllib
from datetime import date, datetime

import pytest
from playwright.sync_api import expect

from site_builder.changes.draft import patched
from tests.sites import EVENT, REPOSITORY, SITE, qso
from tests.website.accessibility import violations
from tests.website.manage.organiser import NOW, artwork

TABS = ("basics", "stations", "points", "awards", "diploma", "corrections", "attention", "notices")


def apply(organiser, site):
    file = site.root.parent / "change.json"
    file.write_text(json.dumps(organiser.change()))
    result = site.run("change", file, "--now", NOW, "--yes")
    assert result.exit_code == 0, result.stderr
    return result


def rules_of(site, event="voyage", file="event"):
    return tomllib.loads((site.root / f"events/{event}/{file}.toml").read_text("utf-8"))


def test_every_preset_makes_an_event_without_a_warning(site, on_built_site):
    site.write("site.toml", SITE + "[regions]\nHOME = { dxcc = [230] }\nAWAY = {}\n")
    organiser = on_built_site(site, "new")
    kinds = organiser.tab.locator("[href*='/kind/']").all_text_contents()
    assert organiser.tab.locator("[href*='/kind/']:visible").all_inner_texts() == ["Every day counts", *kinds[1:4]]
    for kind in kinds:
        organiser.follow("For the organiser")
        organiser.start_event(kind, title="Żółte łodzie")
    assert apply(organiser, site).stderr == ""
    assert "end" not in rules_of(site, "zolte-lodzie")
    assert len(list(site.root.glob("events/zolte-lodzie*"))) == len(kinds) == 17
    assert rules_of(site, "zolte-lodzie-2025")["stations"] == {"członkowie": ["SN1ZZA", "SN1ZZB"]}


def test_looking_at_the_cookbooks_events_changes_nothing(site, on_built_site):
    examples = re.findall(
        r"```toml\n(title = .*?)```", (REPOSITORY / "docs/organisers/cookbook.md").read_text("utf-8"), re.DOTALL
    )
    for number, text in enumerate(examples):
        site.event(text, f"example-{number}")
    organiser = on_built_site(site)
    visit = "place => { location.hash = place; dispatchEvent(new Event('hashchange')); "
    visit += "return document.querySelectorAll('.card').length }"
    for number in range(len(examples)):
        assert all(organiser.tab.evaluate(visit, f"#/event/example-{number}/{tab}") for tab in TABS)
    assert (len(examples) > 10, organiser.change()) == (True, {"language": "en"})


def test_each_form_writes_its_keys_and_leaves_the_others(site, on_built_site):
    unseen = '\n# Ours\n[ranking]\nactivators_apart = true\n\n[swl]\nreceived = { "SP9-1" = 2025-05-02 }\n'
    site.event(EVENT + unseen + "deadline = 2025-05-11\n")
    site.write("events/voyage/about.en.md", "Old story\r\n")
    organiser = on_built_site(site, "event/voyage/basics")
    tab = organiser.tab
    organiser.fill("In one sentence (Polski)", "Jedno zdanie")
    organiser.fill("Last day: time of day", "18:30")
    organiser.fill("Last day for listeners' logs", "")
    organiser.unfold()
    tab.get_by_label("Time zone").select_option("Europe/Warsaw")
    organiser.fill("Story (English)", "New story")
    tab.locator("[type=file]").last.set_input_files(artwork((60, 40)))
    expect(tab.get_by_label("Story (English)")).to_have_value(re.compile("our-artwork"))
    organiser.follow("Stations")
    organiser.fill("Name of a new group", "guests/1")
    organiser.press("+ Group")
    organiser.fill("Group “guests/1”", "sp3zzd; SPZZE")
    expect(tab.get_by_text("Stations: 1. Left out: SPZZE.")).to_be_visible()
    organiser.follow("Points")
    organiser.press("+ Other points for some contacts")
    tab.get_by_label("club", exact=True).first.check()
    counted = tab.locator(".card", has_text="Which contacts count")
    counted.get_by_label("HF", exact=True).check()
    counted.get_by_label("Bands: Other…").select_option("23cm")
    counted.get_by_label("day", exact=True).uncheck()
    tab.get_by_label("Contacts through repeaters").uncheck()
    organiser.unfold()
    organiser.press("+ Limit for one station")
    organiser.follow("Awards")
    tab.get_by_label("Different for each region").check()
    organiser.fill("Points needed: Poland", "12.5")
    organiser.unfold()
    organiser.press("+ Some of these are enough")
    organiser.press("+ Award")
    organiser.follow("Diploma")
    organiser.fill("Last day", "2025-06-01")
    apply(organiser, site)

    rules = rules_of(site)
    assert unseen in (site.root / "events/voyage/event.toml").read_text("utf-8")
    assert (rules["summary"], str(rules["end"]), rules["timezone"]) == (
        "Jedno zdanie",
        "2025-04-20 18:30:00",
        "Europe/Warsaw",
    )
    assert rules["stations"]["guests/1"] == ["SP3ZZD"]
    assert (rules["points"], rules["caps"]) == ([{"value": 20, "stations": ["club"]}, {"value": 5}], [{"points": 20}])
    assert rules["contacts"] == {"bands": ["HF", "23cm"], "repeat": ["band", "mode"], "repeaters": False}
    assert rules["awards"][0]["points"] == {"PL": 12.5, "EU": 10, "DX": 10}
    assert (len(rules["awards"][0]["needs"][0]["any"]), rules["awards"][1]["id"]) == (2, "award")
    assert (rules["diplomas"], list(rules["swl"])) == ({"until": date(2025, 6, 1)}, ["received"])
    assert (site.root / "events/voyage/about.en.md").read_bytes() == b"New story\r\n\r\n![](our-artwork.jpg)\r\n"
    assert (site.root / "events/voyage/our-artwork.jpg").is_file()


def test_last_years_event_with_new_artwork(site, on_built_site):
    look = "[diplomas]\nartwork = 'old.jpg'\nuntil = 2025-05-30T12:00:00\n"
    site.event(f"{EVENT}{look}[ranking]\nactivators_apart = true\n")
    site.write("events/voyage/old.jpg", artwork()["buffer"])
    organiser = on_built_site(site, "new/like/voyage")
    organiser.press("Continue")
    organiser.follow("Diploma")
    organiser.fill("Last day", "2026-06-01")
    organiser.choose_artwork(artwork((1654, 2339)))
    apply(organiser, site)
    rules = rules_of(site, "rejs-2026")
    assert (rules["end"], str(rules["diplomas"]["until"])) == (date(2026, 4, 20), "2026-06-01 12:00:00")
    assert rules["ranking"] == {"activators_apart": True}
    assert sorted(path.name for path in site.root.glob("events/*/*.jpg")) == ["old.jpg", "our-artwork.jpg"]


CORRECTIONS = {
    "callsign": {"Logged as": "g4zza", "Correct callsign": "G4ZZB"},
    "add": {"Callsign": "G4ZZC", "Time (UTC)": "2025-04-13", "Time (UTC): time of day": "10:15"},
    "strike": {"Callsign": "DL1ZZA", "Only at this time (UTC)": "2025-04-12"},
    "shift": {"Hours to add, like -2": "-2"},
    "credit": {"Logged as": "SP2ZZX"},
    "region": {"Callsign": "DL1ZZA"},
    "disqualify": {"Callsign": "DL1ZZA"},
    "accept": {"Listener": "SP9-1"},
    "grant": {"Callsign": "OK1ZZA"},
    "hours": {"From (UTC)": "2025-04-14", "From (UTC): time of day": "10:00", "Until (UTC)": "2025-04-14"},
}


def test_each_kind_of_correction_is_made_and_one_is_undone(site, on_built_site):
    site.log(qso("DL1ZZA"), qso("G4ZZA"))
    organiser = on_built_site(site, "event/voyage/corrections")
    for kind, texts in CORRECTIONS.items():
        organiser.tab.get_by_label("What to do").select_option(kind)
        for label, text in (texts | {"Reason": f"Why {kind}"}).items():
            organiser.fill(label, text)
        for menu in organiser.tab.locator("form select").all():
            menu.select_option(index=1 if menu.get_attribute("required") is not None or kind == "add" else 0)
        organiser.press("Add the correction")
    apply(organiser, site)
    saved = rules_of(site, file="corrections")
    assert list(saved) == list(CORRECTIONS)[:-1]
    assert saved["grant"] == [{"callsign": "OK1ZZA", "award": "main", "reason": "Why grant"}]
    hours = {"start": datetime(2025, 4, 14, 10), "end": date(2025, 4, 14)}
    assert saved["strike"][1] == {"station": "SQ8ZZA", "reason": "Why hours", **hours}

    organiser = on_built_site(site, "event/voyage/corrections")
    organiser.tab.get_by_role("listitem").filter(has_text="Why callsign").get_by_role("button").click()
    apply(organiser, site)
    assert [kind for kind, rows in rules_of(site, file="corrections").items() if rows] == list(CORRECTIONS)[1:-1]


@pytest.mark.parametrize(("width", "scheme"), [(320, "light"), (1280, "dark")])
def test_every_view_is_accessible_and_fits(on_shared_site, width, scheme):
    organiser = on_shared_site("event/voyage/diploma", width, color_scheme=scheme)
    tab = organiser.tab
    organiser.choose_artwork(artwork((600, 400)))
    tab.evaluate("drafts.settings.regions = site.usualRegions")
    for place in ("", "new", "new/kind/1", *(f"event/voyage/{name}" for name in (*TABS, "uploads", "over")), "review"):
        tab.evaluate("place => new Promise(done => { onhashchange = () => setTimeout(done, 30); go(place) })", place)
        organiser.unfold()
        assert violations(tab) == [], place
        assert tab.evaluate("document.documentElement.scrollWidth") <= width, place


def test_an_events_own_regions_and_patterns_are_edited_as_such(site, on_built_site):
    regions = '[regions]\nFAR = { title = "Far East", prefixes = ["UA0C"] }\nALL = {}\n'
    site.event(EVENT + regions)
    organiser = on_built_site(site, "event/voyage/awards")
    organiser.tab.get_by_label("Different for each region").first.check()
    organiser.fill("Points needed: Far East", "3")
    organiser.follow("Stations")
    organiser.fill("Group “club”", "SP2ZZC, oz*")
    apply(organiser, site)
    assert rules_of(site)["awards"][0]["points"] == {"FAR": 3, "ALL": 10}
    assert rules_of(site)["stations"]["club"] == ["SP2ZZC", "OZ*"]


def test_a_multiplier_and_claims_are_added_and_taken_away_whole(site, on_built_site):
    site.event(EVENT + '[claims]\nstations = ["club"]\n')
    organiser = on_built_site(site, "event/voyage/points")
    organiser.unfold()
    organiser.tab.get_by_label("Multiply the total by the number of").select_option("operators")
    organiser.tab.get_by_role("group", name="The hunter's own log is enough for").get_by_label(
        "club", exact=True
    ).uncheck()
    organiser.fill("Least minutes between contacts with one station", "30")
    apply(organiser, site)
    rules = rules_of(site)
    assert (rules["multiplier"], rules["contacts"]["gap_minutes"]) == ({"distinct": "operators"}, 30)
    assert "claims" not in rules


def test_a_mailbox_is_set_up_changed_and_removed(on_shared_site):
    organiser = on_shared_site(width=360)
    tab, settings = organiser.tab, {}

    def saved(fields):
        organiser.unfold()
        for label, text in fields.items():
            organiser.fill(label, text)
        after = patched(settings, organiser.change()["site.toml"], "site.toml")
        settings.clear()
        settings.update(after)
        tab.evaluate("drafts.reset(), redraw()")
        organiser.reload(f"site.mailbox = {json.dumps(after.get('inbox', {}).get('address'))}")
        return after.get("inbox")

    organiser.unfold()
    link = tab.get_by_role("link", name="Open the repository's secrets").get_attribute("href")
    assert link == "https://github.com/club/awards/settings/secrets/actions"
    workflow = (REPOSITORY / ".github/workflows/collect-test.yml").read_text("utf-8")
    assert [f"secrets.{name}" in workflow for name in tab.locator(".secrets code").all_inner_texts()] == [True, True]

    own = {"address": "logs@club.example", "imap": "in.club.example", "smtp": "out.club.example"}
    assert saved({"Address for logs": own["address"], "IMAP": own["imap"], "SMTP": own["smtp"]}) == own
    assert saved({"SMTP": "new.club.example"}) == own | {"smtp": "new.club.example"}
    assert saved({"Address for logs": "club@gmail.com"}) == {"address": "club@gmail.com"}
    assert saved({"Address for logs": ""}) is None


def test_notes_on_stations_are_added_changed_and_removed(site, on_built_site):
    site.event('station_notes = { sq8zza = "Anna", SQ8ZZB = "Jan" }\n' + EVENT)
    organiser = on_built_site(site, "event/voyage/stations")
    for call in ("sp2zzc", "SQ8ZZA"):
        organiser.fill("Callsign", call)
        organiser.press("+ Note on this station")
    for label, text in {"SP2ZZC (Polski)": "klub", "SP2ZZC (English)": "club", "sq8zza (Polski)": "Ania"}.items():
        organiser.fill(label, text)
    organiser.fill("SQ8ZZB (Polski)", "")
    apply(organiser, site)
    assert rules_of(site)["station_notes"] == {"sq8zza": "Ania", "SP2ZZC": {"pl": "klub", "en": "club"}}


def test_warnings_are_in_the_pages_language_and_name_the_field(site, on_built_site):
    site.event(EVENT + 'bands = ["20m"]\n[contacts]\nbands = ["40m"]\n')
    site.log(qso("SP5ZZA"), qso("SP5ZZA", station="SQ8ZZQ"))
    tab = on_built_site(site).tab
    tab.goto(f"{site.output.as_uri()}/pl/manage.html#/event/voyage/attention")
    expect(tab.locator(".problems b")).to_contain_text(["stacj"])
    expect(tab.locator(".problems small").first).to_have_text(re.compile(r"^Dyplom 1"))
    assert tab.locator(".problems [lang]").count() == 0


def test_notices_regions_accounts_and_an_operators_award_are_saved(on_shared_site, site_copy):
    organiser = on_shared_site()
    tab = organiser.tab
    organiser.press("+ GitHub account")
    organiser.fill("Station or listener", "sq8zza")
    organiser.fill("GitHub account", "https://github.com/anna/")
    organiser.unfold()
    tab.get_by_label("Use other regions than the usual ones").check()
    organiser.press("+ Region")
    tab.get_by_label("Add a country").nth(2).select_option(label="Japan")
    organiser.open("event/voyage/awards")
    organiser.press("+ Operator's diploma")
    tab.get_by_label("Different for each region").first.check()
    organiser.fill("Points needed: Japan", "5")
    organiser.unfold()
    tab.get_by_label("This event has its own regions").check()
    tab.locator(".card", has_text="its own regions").get_by_role("button", name="Move up").nth(1).click()
    organiser.follow("Notices")
    assert "Surprise" not in tab.evaluate("JSON.stringify(site)")
    tab.get_by_role("button", name="Remove").last.click()
    organiser.press("+ Notice")
    organiser.fill("Text (Polski)", "Nowa stacja")
    organiser.fill("Shown from", "2025-04-15")
    apply(organiser, site_copy)

    settings, rules = tomllib.loads((site_copy.root / "site.toml").read_text("utf-8")), rules_of(site_copy)
    assert settings["uploads"] == {"repository": "club/awards", "accounts": {"SQ8ZZA": ["anna"]}}
    assert list(settings["regions"].items())[2:] == [("region", {"dxcc": [339]}), ("DX", {})]
    assert list(rules["regions"]) == ["PL", "region", "EU", "DX"]
    assert (rules["awards"][0]["points"]["region"], rules["awards"][1]["for"]) == (5, "operators")
    assert [(each["date"].day, each["text"]) for each in rules["notices"]] == [(13, "Old news"), (15, "Nowa stacja")]
