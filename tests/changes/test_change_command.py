"""`awardsite change`, and the function that every hand-over calls."""

import base64
import io
import json
import shutil
from datetime import datetime

import pytest
from PIL import Image

from site_builder.changes.applying import agreeing_to, apply_change
from site_builder.changes.form import AttachedPicture
from site_builder.config import saving
from tests.sites import EVENT, SITE, SiteFolder, qso, snapshot

RULES, CORRECTIONS = "events/voyage/event.toml", "events/voyage/corrections.toml"
NOW = datetime(2025, 5, 1)
LATER = {RULES: [{"op": "replace", "path": "/end", "value": "2025-04-27"}]}
HARDER = {RULES: [{"op": "replace", "path": "/awards/0/points", "value": 15}]}


def change(site, content, *arguments, encoding="utf-8"):
    file = site.root.parent / "change.json"
    file.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
    return site.run("change", file, "--now", "2025-05-01", *arguments)


def picture(colour="white"):
    file = io.BytesIO()
    Image.new("RGB", (297, 210), colour).save(file, "PNG")
    return file.getvalue()


@pytest.fixture(scope="module")
def built_once(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("holders"))
    site.log(*(qso(call, band=band) for call in ("DL1ZZA", "SP5ZZA") for band in ("40m", "20m")))
    site.build()
    return site.root


@pytest.fixture
def two_holders(built_once, tmp_path):
    return SiteFolder(shutil.copytree(built_once, tmp_path / "site"))


@pytest.mark.usefixtures("whole_build")
def test_a_change_is_saved_and_told_in_sentences(site):
    site.log(qso("DL1ZZA"), qso("DL1ZZA", time="2025-04-25 10:00"))
    result = change(site, LATER)
    assert result.exit_code == 0
    assert (site.root / RULES).read_text() == EVENT.replace("04-20", "04-27")
    assert "Diplomas that are newly earned: 1 (DL1ZZA)." in result.stdout
    assert "The event runs from 12 April 2025 to 27 April 2025 inclusive." in result.stdout
    assert sorted(snapshot(site.root)) == [RULES, "logs/voyage/log.adi", "site.toml"]
    assert "already has this change" in change(site, LATER).stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(site, encoding):
    text = ("# Żagle\n" + EVENT).replace("\n", "\r\n")
    site.event(text.encode(encoding))
    assert change(site, LATER, encoding=encoding).exit_code == 0
    assert (site.root / RULES).read_bytes() == text.replace("04-20", "04-27").encode("utf-8-sig")


def test_a_script_may_withdraw_diplomas_and_is_told(two_holders):
    site = two_holders
    result = change(site, HARDER)
    assert (result.exit_code, "2 diplomas would be withdrawn" in result.stdout) == (0, True)
    assert result.stderr == ""  # no warning says that they are withdrawn already
    site.build()
    assert site.cells("diplomas", "status") == ["withdrawn", "withdrawn"]


def test_withdrawing_diplomas_needs_a_second_yes(two_holders, monkeypatch):
    monkeypatch.setattr("site_builder.commands.change._can_ask", lambda: True)
    monkeypatch.setattr("click.confirm", lambda question: False)
    site = two_holders
    before = snapshot(site.root)
    result = change(site, HARDER)
    assert (result.exit_code, "--yes" in result.stderr) == (1, True)
    assert "2 diplomas would be withdrawn (DL1ZZA, SP5ZZA)." in result.stdout
    assert change(site, HARDER, "--dry-run", "--yes").exit_code == 0
    reply = apply_change(site.root, json.dumps(HARDER), [], NOW, agreeing_to(1))
    assert (reply.state, reply.problems) == ("unconfirmed", [])
    assert snapshot(site.root) == before
    assert change(site, HARDER, "--yes").exit_code == 0
    assert [name for name, data in snapshot(site.root).items() if data != before[name]] == [RULES]


def test_a_corrected_or_hidden_holder_or_a_renamed_award_loses_nothing(two_holders):
    site = two_holders
    fix = {"logged": "DL1ZZA", "correct": "DL1ZZB", "reason": "A slip"}
    content = {
        CORRECTIONS: [{"op": "add", "path": "/callsign/-", "value": fix}],
        "site.toml": [{"op": "add", "path": "/hidden/-", "value": "SP5ZZA"}],
    }
    result = change(site, content)
    assert (result.exit_code, "SP5ZZA" in result.stdout) == (0, False)
    assert "already has this change" in change(site, content).stdout
    assert (
        site.root / CORRECTIONS
    ).read_text() == '[[callsign]]\nlogged = "DL1ZZA"\ncorrect = "DL1ZZB"\nreason = "A slip"\n'
    renamed = [{"op": "replace", "path": "/awards/0/id", "value": "new"}]
    assert (
        change(site, {RULES: [*renamed, {"op": "add", "path": "/awards/0/formerly/-", "value": "main"}]}).exit_code == 0
    )
    assert "2 diplomas would be withdrawn (DL1ZZB, …)." in change(site, HARDER).stdout
    assert change(site, {"site.toml": [{"op": "remove", "path": "/hidden/-", "value": "dl/sp5zza"}]}).exit_code == 0
    assert (site.root / "site.toml").read_text() == SITE + "hidden = []\n"


UNREACHABLE = [
    *(".github/workflows/publish.yml", "themes/default/templates/base.html", "site_builder/cli.py", "cty.csv"),
    *("events/voyage/renumbered.csv", "logs/voyage/log.adi", "events/../site.toml", "../site.toml", "/site.toml"),
    *("events/voyage/a.svg", "events/voyage/..\\..\\a.png", "events/voyage/nul.png", "pyproject.toml"),
    *("events/../a.png", "events/../about.md"),
]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *(({path: []}, "cannot be changed in this way") for path in UNREACHABLE),
        ({CORRECTIONS: [{"op": "test", "path": "/strike", "value": []}]}, "'/strike' is not what this change expects"),
        ({"site.toml": [{"op": "test", "path": "/title", "value": None}]}, "'/title' is not what this change expects"),
        ({"site.toml": [{"op": "replace", "path": "/theme", "value": "x"}]}, "there is no such key or row"),
        ({"site.toml": [{"op": "add", "path": "/a/b", "value": 1}]}, "step 1 of the change cannot add '/a/b'"),
        ({"site.toml": [{"op": "add", "path": "title", "value": 1}]}, "write a path like"),
        ({"site.toml": [{"op": "add", "path": "/summary", "value": None}]}, "cannot be null"),
        ({"site.toml": [{"op": "move", "path": "/summary", "from": 3}]}, "step 1"),
        ({"site.toml": [{"op": "add", "path": "", "value": 3}]}, "would leave no keys"),
        ({"site.toml": [{"op": "rename", "path": "/title"}]}, "step 1 of the change is incomplete"),
        ({"site.toml": {"title": "x"}}, "must be a list"),
        ({"site.toml": [{"op": "add", "path": "/titel", "value": "x"}]}, "site.toml:4: error: unknown key 'titel'"),
        ({"events/other/corrections.toml": [{"op": "add", "path": "/add", "value": []}]}, "this file is missing"),
        ({"events/voyage/a.png": {"base64": "AAAA"}}, "not a picture that can be read"),
        ({"events/voyage/a.png": {"attached": "a.png"}}, "did not come with the change"),
        ({"events/voyage/a.png": "a.png"}, "does not give this picture"),
        ({"events/voyage/about.en.md": {"text": "New", "was": "0123"}}, "not the one that the change was made for"),
        ({"events/next": {"like": "voyag", "start": "2026-04-12"}}, "did you mean 'voyage'?"),
        ({"events/voyage": {"like": "voyage", "start": "2026-04-12"}}, "already exists"),
        ("[]", "must be a JSON object"),
        ('{\n"site.toml": [', "change.json:2: error: this is not valid JSON"),
        ('{"site.toml": [], "site.toml": []}', "given twice"),
    ],
)
def test_a_faulty_change_writes_nothing(site, content, message):
    before = snapshot(site.root)
    result = change(site, content if isinstance(content, str) else LATER | content)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
    assert snapshot(site.root) == before


def test_a_link_leads_a_change_nowhere(site):
    ledger = site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\n")
    ledger.with_name("about.en.md").symlink_to(ledger)
    assert "cannot be changed" in change(site, {"events/voyage/about.en.md": "Hello"}).stderr


def test_a_failing_disk_leaves_everything_as_it_was(site, monkeypatch):
    def fail_on_the_last(path, data, write=saving.replace_file):
        if path == site.root / "site.toml":
            raise PermissionError(13, "Permission denied", str(path))
        write(path, data)

    monkeypatch.setattr(saving, "replace_file", fail_on_the_last)
    before = snapshot(site.root)
    content = {"events/next": {"like": "voyage", "start": "2026-04-12"}}
    content["site.toml"] = [{"op": "add", "path": "/summary", "value": "Hello"}]
    assert "Permission denied" in change(site, LATER | content).stderr
    assert (snapshot(site.root), (site.root / "events/next").exists()) == (before, False)


def test_a_file_that_is_edited_meanwhile_is_not_overwritten(site):
    reply = apply_change(site.root, json.dumps(LATER), [], NOW, lambda reply: site.event(EVENT + "# mine\n"))
    assert (reply.state, (site.root / RULES).read_text()) == ("stale", EVENT + "# mine\n")


def test_a_change_can_repair_a_site(site):
    site.event(EVENT.replace("end = 2025-04-20", "end = 2025-03-20"))
    assert change(site, LATER).exit_code == 0


@pytest.mark.usefixtures("whole_build")
def test_a_copy_with_a_story_and_pictures(site):
    site.event(f"# Ours\n{EVENT}\n[diplomas]\nartwork = 'old.png'\n[swl]\nreceived = {{ SP9-1 = 2025-05-02 }}\n")
    for name, content in {
        "old.png": picture(),
        "about.pl.md": "Rejs\n",
        "corrections.toml": "",
        "notes.txt": "",
    }.items():
        site.write(f"events/voyage/{name}", content)
    content = {
        "language": "pl",
        "events/next/event.toml": [{"op": "replace", "path": "/diplomas/artwork", "value": "new.png"}],
        "events/next": {"like": "voyage", "start": "2026-04-11"},
        "events/next/old.png": None,
        "events/next/new.png": {"attached": "My art.png", "bytes": 1},
        "events/next/ship.png": {"base64": base64.b64encode(picture("blue")).decode()},
        "events/next/rules.en.md": {"text": "No fee.\r\n", "was": ""},
    }
    attachments = [AttachedPicture("other", picture("green")), AttachedPicture("My.art", picture("red"))]
    reply = apply_change(site.root, f"```json\n{json.dumps(content)}\n```", attachments, NOW)
    assert (reply.state, reply.headline) == ("saved", "Zmiana została zapisana.")
    assert reply.links == ["https://example.org/awards/pl/events/next/index.html"]
    files = snapshot(site.root / "events/next")
    assert sorted(files) == ["about.pl.md", "event.toml", "new.png", "rules.en.md", "ship.png"]
    assert reply.paths == [f"events/next/{name}" for name in sorted(files)]
    assert (files["new.png"], files["rules.en.md"]) == (picture("red"), b"No fee.\n")
    assert files["event.toml"].startswith(b"# Ours\n") and b"end = 2026-04-19" in files["event.toml"]
    assert b"SP9-1" not in files["event.toml"]
    other = json.dumps({"events/next/new.png": {"attached": "any.png"}})
    assert apply_change(site.root, other, attachments[:1], NOW).state == "stale"
