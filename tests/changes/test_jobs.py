"""The changes that are no settings: uploads, tables, numbers and whole events. And what every reply must say."""

import base64
import json
import shutil
import subprocess

import pytest
from PIL import Image

from site_builder.changes.applying import agreeing_to, apply_change
from site_builder.changes.form import AttachedPicture, Stale
from site_builder.changes.patches import patched
from site_builder.website.manage.settings import row_fingerprint
from tests.changes.test_change_command import CORRECTIONS, HARDER, NOW, RULES, change, picture
from tests.sites import EVENT, SITE, SiteFolder, qso, snapshot

LEDGER = "events/voyage/issued.csv"
PAST = {"title": "Old", "start": "2019-04-12", "end": "2019-04-20", "awards": [{"id": "main", "title": "Award"}]}


def guard(path, value):
    return {"op": "test", "path": path, "value": value}


def commit(site):
    for words in (["init", "-q"], ["add", "-A", "--", ".", ":!output"], ["commit", "-qm", "Step"]):
        subprocess.run(
            ["git", "-c", "user.name=A", "-c", "user.email=a@example.org", *words], cwd=site.root, check=True
        )


def apply(site, content, withdraw=0, attachments=()):
    return apply_change(site.root, json.dumps(content), attachments, NOW, agreeing_to(withdraw))


def earning(*calls):
    return [qso(call, band=band) for call in calls for band in ("40m", "20m")]


@pytest.fixture(scope="module")
def committed(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("committed"))
    site.log(*earning("DL1ZZA", "SP5ZZA"))
    site.build()
    commit(site)
    return site.root


@pytest.fixture
def held(committed, tmp_path):
    """A site in git with two recorded diplomas."""
    return SiteFolder(shutil.copytree(committed, tmp_path / "site"))


@pytest.mark.parametrize("is_committed", [False, True])
def test_a_deleted_event_needs_a_second_yes_and_leaves_its_id_free(held, is_committed):
    deletion, before = {"events/voyage": None}, snapshot(held.root)
    asked = change(held, deletion)
    assert (asked.exit_code, "for good: 1-2 (DL1ZZA, SP5ZZA)." in asked.stdout) == (1, True)
    assert "Diplomas of “Award”" in asked.stdout and "The event 'The voyage' goes" in asked.stdout
    assert "Akcja „Rejs” znika" in change(held, deletion | {"language": "pl"}).stdout
    assert snapshot(held.root) == before
    assert change(held, deletion, "--yes").exit_code == 0
    assert not (held.root / "events/voyage").exists() and not (held.root / "logs/voyage").exists()
    assert len(list(held.root.glob(".replaced/deleted-voyage-*/logs/voyage/log.adi"))) == 1
    assert apply(held, deletion).state == "unchanged"
    assert apply(held, {"events/vyoage": None}).state == "refused"
    if is_committed:
        commit(held)
    held.event(EVENT)
    held.event(EVENT, "other")
    held.log(*earning("G4ZZA"), name="new.adi")
    held.log(*earning("A61ZZ", "DL1ZZA", "SP5ZZA"), event="other")
    held.build("--strict")
    assert held.cells("diplomas", "number callsign") == ["1 G4ZZA"]
    assert held.cells("diplomas", "number callsign", "other")[0] == "1 A61ZZ"


def test_numbers_start_again_once_and_old_acknowledgements_go(held):
    held.event(EVENT + '[numbers]\nwithdrawn = { main = "1" }\n')
    held.log(*earning("A61ZZ"), name="more.adi")
    renumbering = {LEDGER: {"renumber": [{"round": 1}]}}
    asked = apply(held, renumbering, 1)
    assert (asked.state, asked.withdrawn) == ("unconfirmed", 2)
    assert apply(held, renumbering, 2).paths == [RULES, LEDGER, "events/voyage/renumbered.csv"]
    assert "main =" not in (held.root / RULES).read_text()
    commit(held)
    held.build("--strict")
    assert held.cells("diplomas", "number callsign") == ["1 A61ZZ", "2 DL1ZZA", "3 SP5ZZA"]
    assert apply(held, renumbering, 9).state == "unchanged"


def test_a_log_is_removed_and_put_back_exactly(held):
    before = snapshot(held.root / "logs")
    removal, undoing = ({"logs/voyage": {"remove": [{"station": "sq8zza/p", "undo": undo}]}} for undo in (False, True))
    assert apply(held, removal).state == "unconfirmed"
    assert apply(held, removal | {RULES: [guard("/end", "2000-01-01")]}, 2).state == "stale"
    assert snapshot(held.root / "logs") == before
    assert apply(held, removal, 2).effects[0].startswith("Log of SQ8ZZA. Contacts that go: 4.")
    assert [apply(held, each).state for each in (removal, undoing, undoing)] == ["unchanged", "saved", "unchanged"]
    assert snapshot(held.root / "logs") == before


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ({"logs/voyage": None}, "change_entry_malformed"),
        ({"logs/voyage": {"remove": [{}]}}, "change_entry_malformed"),
        ({"logs/voyage": {"remove": [{"station": "SQ8ZZA", "upload": []}]}}, "change_entry_malformed"),
        ({"logs/voyage": {"remove": [{"station": "SQ8ZZA", "lgo": "log.adi"}]}}, "change_entry_malformed"),
        ({"logs/voyage": {"remove": [{"station": "SQ8ZZA", "log": "other.adi"}]}}, "change_finds_no_upload"),
        ({"logs/voyage": {"remove": [{"station": "SQ8ZZB"}]}}, "change_finds_no_upload"),
        ({"logs/other": {"remove": []}}, "change_names_no_event"),
        ({LEDGER: None}, "change_entry_malformed"),
        ({LEDGER: {"renumber": [{"award": "mian"}]}}, "change_names_no_award"),
        ({"events/voyage/results.csv": {"attached": "a.csv"}}, "change_table_not_attached"),
        ({RULES: [{"op": "copy", "from": "", "path": f"/k{n}"} for n in range(40)]}, "settings_too_large"),
        ({RULES: [{"op": "add", "path": "/k", "value": json.loads("[" * 400 + "]" * 400)}]}, "nested_too_deeply"),
    ],
)
def test_a_mistaken_entry_is_refused(committed, content, kind):
    reply = apply_change(committed, json.dumps(content), [], NOW)
    assert (reply.state, [problem.kind for problem in reply.problems]) == ("refused", [kind])


def test_a_past_event_is_made_from_its_table(site):
    table = "Znak;Imię;Punkty;Nr dyplomu\nDL1ZZA;Anna;30;1/2019\nG4ZZA;Bob;10;\n"
    new = {"events/old/event.toml": [guard("", {}), {"op": "add", "path": "", "value": PAST}], "language": "en"}
    broken = apply(site, new | {"events/old/results.csv": {"text": table.replace("30", "many")}})
    assert (broken.state, broken.effects[0]) == ("refused", "Column 'Znak': the callsign")
    assert not (site.root / "events/old").exists()
    content, files = new | {"events/old/results.csv": {"attached": "a.csv"}}, [AttachedPicture("a.csv", table.encode())]
    assert apply(site, content, 0, files).effects[1:6] == [
        "Column 'Imię': not used",
        "Column 'Punkty': the points",
        "Column 'Nr dyplomu': the diploma's number",
        "Callsigns in the table: 2. Diplomas: 1.",
        "The table gives no places, so the ranking goes by the points.",
    ]
    assert "DL1ZZA,main,1/2019,30" in (site.root / "events/old/results.csv").read_text()
    assert apply(site, content, 0, files).state == "unchanged"


def test_a_reply_counts_contacts_and_reports_misses_and_empty_thresholds(held):
    rows = [
        ("strike", {"callsign": "DL1ZZA", "band": "40m"}),
        ("strike", {"callsign": "DL9ZZZ"}),
        ("region", {"callsign": "SP5ZZA", "region": "EU"}),
        ("shift", {"station": "SQ8ZZA", "hours": 1}),
    ]
    content = {
        CORRECTIONS: [{"op": "add", "path": f"/{kind}/-", "value": row | {"reason": "Why"}} for kind, row in rows],
        "site.toml": [{"op": "add", "path": "/hidden", "value": ["SP5ZZ", "SQ8ZZB"]}],
        RULES: [
            {"op": "replace", "path": "/awards/0/points", "value": {"PL": 1, "EU": 1}},
            {"op": "add", "path": "/awards/-", "value": {"id": "easy", "title": "Easy"}},
        ],
    }
    reply = apply(held, content, 2)
    counts = {line.partition("(")[2][:6]: line.split()[-1] for line in reply.effects if "touches" in line}
    assert counts == {"DL1ZZA": "1.", "DL9ZZZ": "0.", "SP5ZZA": "2.", "SQ8ZZA": "4."}
    assert "Callsigns that become hidden: 1." in reply.effects
    assert {(each.kind, each.values.get("region") or each.values.get("call")) for each in reply.problems} == {
        ("later_correction_unused", None),
        ("hidden_call_unknown", "SP5ZZ"),
        ("threshold_shuts_region_out", "DX"),
        ("award_without_threshold", None),
    }
    assert apply(held, content).state == "unchanged"


def test_a_copy_with_its_own_edits_is_made_once(site):
    content = {
        "events/next": {"like": "voyage", "start": "2026-04-12"},
        "events/next/event.toml": HARDER[RULES],
        "events/next/about.en.md": {"text": "Hello", "was": ""},
        "events/next/photo.png": {"base64": base64.b64encode(picture()).decode()},
    }
    other = content | {"events/next/about.en.md": "Other"}
    assert [apply(site, each).state for each in (content, content, other)] == ["saved", "unchanged", "stale"]


FIRST, SECOND = {"callsign": "A", "reason": "x"}, {"callsign": "B", "reason": "y"}
DATA = {"end": 1, "rows": [FIRST, SECOND], "table": {"key": 1}}


@pytest.mark.parametrize(
    "patch",
    [
        [guard("/end", 1), {"op": "replace", "path": "/end", "value": 2}],
        [guard("/new", None), {"op": "add", "path": "/new", "value": 2}],
        [guard("/table", {"key": 1}), {"op": "remove", "path": "/table"}],
        [guard("/rows/0", FIRST), {"op": "replace", "path": "/rows/0/reason", "value": "z"}],
        [guard("/rows/0/callsign", "A"), {"op": "remove", "path": "/rows/0"}],
        [guard("/rows/1/fingerprint", row_fingerprint(SECOND)), {"op": "remove", "path": "/rows/1"}],
        [{"op": "add", "path": "/rows/-", "value": {"callsign": "C"}}],
        [guard("/rows/2", None), {"op": "add", "path": "/rows/-", "value": {"callsign": "C"}}],
        [{"op": "add", "path": "/rows/0", "value": {"callsign": "C"}}],
        [{"op": "copy", "from": "/rows/1", "path": "/rows/-"}],
        [{"op": "move", "from": "/end", "path": "/start"}],
    ],
)
def test_a_patch_that_is_sent_again_changes_nothing(patch):
    once = patched(DATA, patch, RULES)
    assert DATA != once == patched(once, patch, RULES)


@pytest.mark.parametrize(
    "patch",
    [
        [guard("/end", 5), {"op": "replace", "path": "/end", "value": 2}],
        [guard("/table/key", 5), {"op": "replace", "path": "/end", "value": 1}],
        [guard("/rows/0/callsign", "B"), {"op": "remove", "path": "/rows/0"}],
        [guard("/rows/0", SECOND), {"op": "replace", "path": "/rows/0/reason", "value": "x"}],
    ],
)
def test_a_conflict_is_not_taken_for_a_repeat(patch):
    with pytest.raises(Stale):
        patched(DATA, patch, RULES)


def test_a_reply_names_no_callsign_that_is_hidden_along_with_another(site):
    site.write("site.toml", SITE + 'hidden = ["SP5ZZA"]\n')
    site.log(*earning("DL1ZZA", "SP5ZZAQRP"))
    effects = " ".join(apply(site, HARDER).effects)
    assert "DL1ZZA" in effects and "SP5ZZA" not in effects


def test_a_reply_does_not_name_a_hunter_who_is_hidden_and_whose_log_is_removed(site):
    site.write("logs/voyage/claims/SP5ZZA.adi", qso("SQ8ZZA", station="SP5ZZA"))
    hiding = {"site.toml": [{"op": "add", "path": "/hidden/-", "value": "SP5ZZA"}]}
    reply = apply(site, hiding | {"logs/voyage": {"remove": [{"hunter": "SP5ZZA"}]}})
    assert (reply.state, "…" in reply.effects[0], "SP5ZZA" in " ".join(reply.effects)) == ("saved", True, False)


def test_a_reply_says_which_of_someones_different_points_count(site):
    awards = [{"id": name, "title": name} for name in ("gold", "silver")]
    table = "Call;Award;Points\nDL1ZZA;gold;30\nDL1ZZA;silver;20\n"
    rules = [{"op": "add", "path": "", "value": PAST | {"awards": awards}}]
    reply = apply(site, {"events/old/event.toml": rules, "events/old/results.csv": {"text": table}})
    assert "Someone with different points in several rows is ranked with the highest." in reply.effects


def test_a_hidden_callsign_that_the_stations_leave_out_survives_an_edit_by_its_stand_in(site):
    site.write("site.toml", SITE + 'hidden = ["OZ1ZZH"]\n')
    path = site.event(EVENT.replace('"SP2ZZC"', '"OZ*", "!OZ1ZZH"'))
    shown = ["OZ*", "!HIDDEN1"]
    patch = [guard("/stations/club", shown), {"op": "replace", "path": "/stations/club", "value": [*shown, "5P*"]}]
    assert "OZ1ZZH" not in " ".join(apply(site, {RULES: patch}).rule_lines())
    assert 'club = ["OZ*", "!OZ1ZZH", "5P*"]' in path.read_text("utf-8")


def test_a_warning_about_the_artwork_is_not_repeated_by_another_change(site, whole_build):
    Image.new("RGB", (280, 200), "white").save(site.root / "events/voyage/art.png")
    site.event(EVENT + '[diplomas]\nartwork = "art.png"\n')
    later = {RULES: [{"op": "replace", "path": "/end", "value": "2025-04-21"}]}
    reply = apply(site, later | {"events/voyage/about.en.md": {"text": "[Gone](gone.pdf)", "was": ""}})
    assert [each.kind for each in reply.problems] == ["story_link_broken"]
