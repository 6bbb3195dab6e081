"""Edits outlive a reload, and meet those of another organiser."""

from playwright.sync_api import expect

from tests.website.accessibility import violations
from tests.website.manage.organiser import artwork

RULES = "events/voyage/event.toml"


def test_every_kind_of_edit_outlives_a_reload_and_reaches_another_tab(on_shared_site):
    organiser = on_shared_site("event/voyage/corrections")
    tab = organiser.tab
    for label, text in {"Logged as": "G4ZZA", "Correct callsign": "G4ZZB"}.items():
        organiser.fill(label, text)
    organiser.follow("Name and dates")
    organiser.fill("Story (Polski)", "Opis")
    organiser.follow("For the organiser")
    organiser.fill("In one sentence (Polski)", "Klub")
    organiser.start_event("Collect points")
    organiser.follow("Diploma")
    organiser.choose_artwork(artwork((600, 400)))
    tab.evaluate("setEntry('events/voyage/results.csv', { table: new File(['a,b'], 'old.csv') })")
    before = organiser.change()
    tab.wait_for_function("!browserStore.filesOnTheWay")

    organiser.reload()
    expect(organiser.spot("Callsign")).to_be_visible()
    assert organiser.change() == before
    assert before["events/voyage/results.csv"] == {"table": {"base64": "YSxi"}}
    tab.evaluate("go('event', 'voyage', 'corrections')")
    expect(organiser.field("Logged as")).to_have_value("G4ZZA")

    other = tab.context.new_page()
    other.goto(tab.url.replace("/en/", "/pl/"))
    other.get_by_label("Powód").fill("Pomyłka")
    expect(organiser.field("Reason")).to_have_value("Pomyłka")
    tab.on("dialog", lambda dialog: dialog.accept())
    organiser.press("Throw away")
    organiser.reload()
    assert organiser.change() == {"language": "en"}


def test_only_the_conflicting_value_is_asked_about(on_shared_site):
    organiser = on_shared_site("event/voyage/awards")
    tab = organiser.tab
    organiser.fill("Points needed", "20")
    organiser.follow("Points")
    organiser.fill("Points", "7")
    organiser.follow("Check and save")
    theirs = "const { rules } = site.events[0]; rules.awards[0].points = 15; rules.end = '2025-04-21'"
    for _ in range(2):
        organiser.reload(theirs)
        expect(tab.locator(".verdict h3")).to_have_text(["The voyage 2025 › Award › Points needed"])
    expect(tab.locator(".version")).to_have_text(["20", "15"])
    expect(tab.get_by_text("Open the form on GitHub")).to_have_count(0)
    assert violations(tab) == []
    organiser.press("Keep the site's")
    expect(tab.get_by_text("Open the form on GitHub")).to_be_visible()
    steps = [step for step in organiser.change()[RULES] if step["op"] != "test"]
    assert steps == [{"op": "replace", "path": "/points/0/value", "value": 7}]


def test_a_change_that_was_sent_stays_until_it_is_known_to_be_saved(on_shared_site):
    organiser = on_shared_site()
    organiser.fill("Callsign", "dl1zza")
    organiser.press("Hide")
    organiser.follow("Check and save")
    for answer, entries in (
        ("No, keep my changes here", ["language", "site.toml"]),
        ("Yes, it is saved", ["language"]),
    ):
        organiser.press("Download the change")
        organiser.tab.wait_for_function("drafts.handedOver")
        organiser.tab.evaluate("new Place(begun, ['pastEvent', 'title']).set('Half typed')")
        organiser.reload()
        organiser.press(answer)
        assert list(organiser.change()) == entries
        assert organiser.tab.evaluate("begun.pastEvent") == {"title": "Half typed"}


def test_what_only_looks_like_the_sent_change_is_not_forgotten_with_it(on_shared_site):
    organiser = on_shared_site()
    edit = """([time, text, call]) => {
        const draft = drafts.events.get("voyage");
        draft.added.push({ kind: "strike", row: { callsign: "DL1ZZA", time, reason: "Why" } });
        (draft.notices ??= { added: [], removed: [] }).added.push({ date: "2025-07-01", text });
        (begun.accounts ??= []).push({ call, account: "anna" });
        drafts.handedOver ||= JSON.stringify(drafts.entries());
    }"""
    organiser.tab.evaluate(edit, ["2025-04-12T10:00:00", "Sent", "SQ8ZZA"])
    organiser.tab.evaluate(edit, ["2025-04-12T11:00:00", "Later", "SQ8ZZB"])
    organiser.fill("Callsign", "dl1zza")
    organiser.press("Hide")
    organiser.reload("""const [event] = site.events;
        event.corrections.push({ kind: "strike", index: 0, row: { callsign: "DL1ZZA", reason: "Why" } });
        event.notices.push({ date: "2025-07-01" })""")
    organiser.press("Yes, it is saved")
    steps = [step for path, steps in organiser.change().items() if path != "language" for step in steps]
    assert {step["path"]: step["value"] for step in steps if step["op"] == "add"} == {
        "/hidden/-": "DL1ZZA",
        "/uploads/accounts/SQ8ZZB/-": "anna",
        "/strike/-": {"callsign": "DL1ZZA", "time": "2025-04-12T11:00:00", "reason": "Why"},
        "/notices/-": {"date": "2025-07-01", "text": "Later"},
    }
    assert len(steps) == 5  # with the guard of the notice


def test_a_table_that_is_chosen_after_sending_is_not_taken_for_the_sent_one(on_shared_site):
    organiser = on_shared_site()
    choose = """text => setEntry("events/voyage/results.csv", { table: new File([text], "results.csv") })"""
    for later, entries in ((None, ["language"]), ("SP5ZZB,2", ["language", "events/voyage/results.csv"])):
        organiser.open()
        organiser.tab.evaluate(choose, "SP5ZZA,1")
        organiser.follow("Check and save")
        organiser.press("Download the change")
        organiser.tab.wait_for_function("drafts.handedOver")
        if later:
            organiser.tab.evaluate(choose, later)
        organiser.tab.wait_for_function("!browserStore.filesOnTheWay")
        organiser.reload()
        organiser.press("Yes, it is saved")
        assert list(organiser.change()) == entries


def test_a_kept_story_whose_file_has_got_private_notes_is_handed_back(on_shared_site):
    organiser = on_shared_site("event/voyage/basics")
    organiser.fill("Story (English)", "[Note]: we sail")
    organiser.fill("In one sentence (Polski)", "Klub")
    organiser.reload("delete site.events[0].stories[0].text")
    expect(organiser.tab.locator(".notice[role=status]")).to_contain_text("[Note]: we sail")
    assert list(organiser.change()) == ["language", RULES]


def test_a_browser_without_storage_says_so_and_asks_before_leaving(on_shared_site):
    organiser = on_shared_site("event/voyage/awards")
    leaves = "dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    organiser.fill("Points needed", "20")
    assert organiser.tab.evaluate(leaves)
    organiser.tab.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
    organiser.fill("Points needed", "30")
    organiser.follow("Points")
    expect(organiser.tab.get_by_text("This browser does not keep your changes")).to_be_visible()
    assert not organiser.tab.evaluate(leaves)
