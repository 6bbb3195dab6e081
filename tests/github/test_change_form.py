"""The Change workflow, run against the stand-in."""

import json
import re
import shlex

import pytest

from site_builder.github.forms import read_change_form
from tests.github.stand_in import ADDRESS, git
from tests.github.test_publishing import earning
from tests.output.shortcuts import quick_changes, shared_scores_before_a_change  # noqa: F401
from tests.sites import EVENT
from tests.website.manage.organiser import artwork

pytestmark = pytest.mark.usefixtures("quick_changes")

RULES = "events/voyage/event.toml"
LONGER = {RULES: [{"op": "replace", "path": "/end", "value": "2025-04-27"}]}
HARDER = {RULES: [{"op": "replace", "path": "/awards/0/points", "value": 99}]}


def form(github, change, author="organiser", pictures=""):
    return github.fill_in("change.yml", {"change": json.dumps(change), "pictures": pictures}, author)


def edited(payload, editor, old="", new=""):
    payload["issue"]["body"] = payload["issue"]["body"].replace(old, new)
    return payload | {"action": "edited", "changes": {"body": {}}, "sender": {"login": editor}}


def commented(payload, author, text):
    person = {"login": author}
    return payload | {"action": "created", "comment": {"user": person, "body": text}, "sender": person}


def save(github, payload):
    """Only the job that saves. Returns the last reply."""
    job = github.job("change", "issue_comment" if "comment" in payload else "issues", payload).run()
    assert (job.ok, github.server.forbidden) == (True, [])
    return "".join(github.replies()[-1:])


def test_a_change_is_saved_told_in_sentences_and_published_in_one_run(github):
    story = {"events/voyage/about.en.md": "### Log file\n\n@everyone ```"}
    payload = form(github, LONGER | story)
    assert github.run("change", "issues", payload).green
    saved, online = github.replies()
    assert "The change is saved." in saved and "27 April 2025" in saved
    assert f"<{ADDRESS}en/events/voyage/" in online
    assert "@everyone" in (github.live / "en/events/voyage/index.html").read_text("utf-8")
    assert (payload["issue"]["state"], github.dispatches(), github.server.notified) == ("closed", [], [])
    assert github.subjects()[0] == "Change voyage"
    payload["issue"]["state"] = "open"
    github.upload(payload)
    assert len(github.replies()) == 2


@pytest.mark.parametrize(
    ("author", "editor"), [("stranger", None), ("stranger", "organiser"), ("organiser", "stranger")]
)
def test_only_someone_who_may_push_is_obeyed(github, author, editor):
    before = github.tip()
    payload = form(github, LONGER, author, github.server.attach_picture("art.jpg", b"picture"))
    assert "Nothing was saved" in save(github, edited(payload, editor) if editor else payload)
    assert (github.tip(), github.server.fetched(), payload["issue"]["state"]) == (before, [], "closed")


def test_withdrawing_needs_a_second_yes_to_that_text_and_that_number(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.publish()
    before, payload = github.tip(), form(github, HARDER)
    asked = save(github, payload)
    assert "1 diploma would be withdrawn (DL1ZZA)" in asked
    [line] = re.findall("/withdraw 1 .*", asked)
    assert save(github, commented(payload, "stranger", line)) == asked
    assert save(github, commented(payload, "organiser", f"> {line}")) == asked
    assert "whole line" in save(github, commented(payload, "organiser", "/withdraw"))
    edited(payload, "stranger", "99", "98")
    assert "/withdraw" not in save(github, commented(payload, "organiser", line))
    edited(payload, "stranger", "98", "99")
    assert github.tip() == before

    site.log(*earning("DL1ZZB", 11), name="more.adi")
    github.commit()
    github.publish()
    [line] = re.findall("/withdraw 2 .*", save(github, commented(payload, "organiser", line)))
    assert "is saved" in save(github, commented(payload, "manager", line))
    assert "points = 99" in github.file(RULES)


def test_a_forgotten_picture_can_be_added_by_an_edit(github):
    picture = artwork()["buffer"]
    payload = form(github, {"events/voyage/art.jpg": {"attached": "art.jpg", "bytes": len(picture)}, "language": "pl"})
    assert "edytując to zgłoszenie" in save(github, payload)
    elsewhere = f"![art]({github.server.url}/elsewhere/art.jpg)"
    assert "nie jest plikiem załączonym na GitHubie" in save(
        github, edited(payload, "organiser", "_No response_", elsewhere)
    )
    save(github, edited(payload, "manager", elsewhere, github.server.attach_picture("Image.jpg", picture)))
    assert git(github.bare, "cat-file", "-s", "main:events/voyage/art.jpg") == str(len(picture))
    assert not any("elsewhere" in path for _, path, _, _ in github.server.requests)


def test_pictures_are_found_in_each_way_that_github_writes_them():
    text = '![a b](https://h/1)![c](https://h/2)\r\n<img alt="d" src="https://h/3" /><img src="https://h/4">\n[e.pdf](https://h/5)'
    found = read_change_form(f"### Change to the site / Zmiana\n\n{{}}\n\n### Pictures\n\n{text}").pictures
    assert found == tuple((f"https://h/{number}", name) for number, name in enumerate(["a b", "c", "d", "", ""], 1))


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({".github/workflows/publish.yml": []}, "cannot be changed in this way"),
        ({RULES: [{"op": "add", "path": "/@organiser", "value": 1}]}, "unknown key"),
        ({RULES: [{"op": "test", "path": "/end", "value": "2020-01-01"}]}, "the site has changed"),
        ("half of it", "must be a JSON object"),
    ],
)
def test_a_wrong_change_is_answered_and_not_saved(github, change, said):
    before = github.tip()
    assert said in save(github, form(github, change))
    assert (github.tip(), github.server.notified) == (before, [])


def test_a_hidden_callsign_is_left_in_no_issue_reply_or_commit_message(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    payload = form(github, {"site.toml": [{"op": "add", "path": "/hidden/-", "value": "dl1zza"}]})
    run = github.run("change", "issues", payload)
    assert 'hidden = ["DL1ZZA"]' in github.file("site.toml").replace("dl1zza", "DL1ZZA")
    public = [payload["issue"]["body"], *github.replies(), git(github.bare, "log"), run.jobs[0].summary]
    assert "DL1ZZA" not in "".join(public).upper()
    assert "Delete issue" in github.replies()[0]


def test_a_commit_that_comes_between_is_kept(site, github):
    site.event(f"# Anna's note\n{EVENT}")
    git(site.root, "commit", "--all", "-m", "Add a note")
    job = github.job("change", "issues", form(github, LONGER))
    assert job.before_push(f"git -C {shlex.quote(site.root.as_posix())} push origin main").run().ok
    assert github.file(RULES).startswith("# Anna's note") and "2025-04-27" in github.file(RULES)


def test_a_protected_branch_is_named_in_the_reply(github):
    (github.bare / "hooks/pre-receive").write_bytes(b"#!/bin/sh\nexit 1\n")
    (github.bare / "hooks/pre-receive").chmod(0o755)
    assert not github.run("change", "issues", form(github, LONGER)).green
    assert "protects the branch" in github.replies()[0]


def test_a_log_is_removed_numbers_start_again_and_a_table_comes_in_one_commit(github, site):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.publish()
    table = "Znak;Punkty\nG4ZZA;30\n"
    past = {"title": "Old", "start": "2019-04-12", "end": "2019-04-20", "awards": [{"id": "main", "title": "Award"}]}
    change = {
        "logs/voyage": {"remove": [{"station": "SQ8ZZA"}]},
        "events/voyage/issued.csv": {"renumber": [{"award": "main", "round": 1}]},
        "events/old/event.toml": [{"op": "add", "path": "", "value": past}],
        "events/old/results.csv": {"attached": "our results.csv", "bytes": len(table)},
    }
    payload = form(github, change, pictures=f"[our results.csv]({github.server.attach('our.results.csv', table)})")
    before, asked = github.tip(), save(github, payload)
    assert "for good: 1 (DL1ZZA)" in asked and github.tip() == before
    assert "The change is saved." in save(github, commented(payload, "organiser", re.findall("/withdraw.*", asked)[0]))
    assert "G4ZZA" in github.file("events/old/results.csv")
    assert "DL1ZZA" in github.file("events/voyage/renumbered.csv")
    assert "DL1ZZA" not in github.file("events/voyage/issued.csv")

    undoing = form(github, {"logs/voyage": {"remove": [{"station": "SQ8ZZA", "undo": True}]}})
    assert "That come back: 2." in save(github, undoing)


def test_deleting_an_event_is_committed_after_a_second_yes(github, site):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.publish()
    payload = form(github, {"events/voyage": None})
    asked = save(github, payload)
    assert "for good: 1 (DL1ZZA)" in asked and github.files("events/voyage")
    assert "The change is saved." in save(github, commented(payload, "organiser", re.findall("/withdraw.*", asked)[0]))
    assert not github.files("events/voyage") and not github.files("logs/voyage") and not github.files(".replaced")
    assert "DL1ZZA" in github.file("events/.deleted/voyage.csv")
    assert github.subjects()[0] == "Change voyage"


def test_a_new_mailbox_is_tested_at_once_and_the_summary_names_what_is_missing(github):
    inbox = {"address": "logs@example.org", "imap": "imap://127.0.0.1", "smtp": "smtp://127.0.0.1"}
    save(github, form(github, {"site.toml": [{"op": "add", "path": "/inbox", "value": inbox}]}))
    assert "/collect-test.yml>" in github.replies()[0]
    save(github, form(github, {"site.toml": [{"op": "replace", "path": "/title", "value": "Awards"}]}))
    assert len(github.server.sent("collect-test.yml/dispatches")) == 1
    job = github.job("collect-test", "workflow_dispatch").run()  # with no password, it connects to nothing
    assert (job.ok, "AWARDSITE_MAIL_PASSWORD" in job.summary.replace("\\", "")) == (False, True)
