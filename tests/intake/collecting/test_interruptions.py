"""A kill at each step, and two collectors at once."""

import subprocess
import sys
from contextlib import nullcontext, suppress
from itertools import count

import pytest

from site_builder.intake.collecting import one_pass
from site_builder.intake.mail.mailbox import Mailbox
from site_builder.intake.mail.sending import Postman
from site_builder.support.git import Branch
from tests.intake.collecting.club import ANNA, LISTENER, NOW, ORGANISER, code_of, git, log
from tests.intake.mail.programs import gmail
from tests.sites import REPOSITORY, qso

# Everything that a pass does to the world.
STEPS = [(Branch, "push"), (Mailbox, "append"), (Mailbox, "move"), (Postman, "send")]


class Killed(BaseException):
    pass


def collect_killed_after_each_step(club, *messages, now=NOW):
    """Each pass is killed just after its first step, until one has nothing to do. Returns the distinct letters.

    A letter may go again after a kill, so the pass is killed only after its first sending.
    """
    for message in messages:
        club.receive(message, now)
    before, sent = len(club.smtp.letters), set()

    def killing(step):
        def run(*arguments):
            result = step(*arguments)
            if step.__name__ == "send":
                if arguments[1].id in sent:
                    return result
                sent.add(arguments[1].id)
            raise Killed

        return run

    with pytest.MonkeyPatch.context() as patch:
        for owner, name in STEPS:
            patch.setattr(owner, name, killing(getattr(owner, name)))
        for kills in count():
            assert kills < 30
            with suppress(Killed):
                assert club.run(now=now).exit_code == 0
                break
    assert kills >= 3
    return list({letter["Message-ID"]: letter for letter in club.smtp.letters[before:]}.values())


def commits(club):
    return git(club.remote, "log", "--format=%s").count("File the mailed log")


def test_a_kill_after_any_step_loses_nothing_and_files_nothing_twice(club):
    club.with_remote()
    request, _ = collect_killed_after_each_step(club, gmail(ANNA, files=log("SP5ZZA", "SP5ZZX")))
    [receipt] = collect_killed_after_each_step(club, gmail(ORGANISER, text="ok", reply_to=request))
    assert club.stored() == ["SP5ZZA", "SP5ZZX"]
    replacement = gmail(ANNA, text="replace", files=log("SP5ZZA"), reply_to=receipt)
    receipts = collect_killed_after_each_step(
        club, replacement, gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt)
    )
    assert [code_of(each) for each in receipts] == [code_of(receipt)] * 2
    assert (club.stored(), commits(club), club.count()) == (["SP5ZZA", "SP5ZZB"], 3, 0)


def test_a_kill_at_any_step_leaves_a_listener_on_time_and_with_one_diploma(club):
    club.site.log(qso("SP5ZZA"), qso("SP5ZZB", "2025-04-13 10:00"))
    heard = "2025-04-12 10:00 40m SSB SQ8ZZA SP5ZZA\n2025-04-13 10:00 40m SSB SQ8ZZA SP5ZZB"
    [request] = club.collect(gmail(LISTENER, "SP9-1234", heard))[ORGANISER]
    collect_killed_after_each_step(club, gmail(ORGANISER, text="ok", reply_to=request), now="2025-04-30")
    club.site.build()
    [diploma] = collect_killed_after_each_step(club, now="2025-05-01")
    assert len(list(diploma.iter_attachments())) == 1


def test_a_real_kill_leaves_no_lock_or_checkout_in_the_way(club):
    club.with_remote()
    receipt = club.approve_anna()
    for day in (13, 14):
        club.receive(gmail(ANNA, files=log("SP5ZZB", day=day), reply_to=receipt))
    command = [sys.executable, "-m", "site_builder", "collect", "-C", club.site.root, "--now", NOW]
    with subprocess.Popen(command, cwd=REPOSITORY) as process:
        club.smtp.on_letter = process.kill
    assert process.returncode != 0
    club.collect()
    assert (club.stored(), commits(club)) == (["SP5ZZA", "SP5ZZB", "SP5ZZB"], 3)
    assert git(club.site.root, "rev-parse", "HEAD") == git(club.remote, "rev-parse", "main")


def test_a_log_is_not_done_while_its_push_is_refused(club, monkeypatch):
    club.with_remote()
    receipt = club.approve_anna()
    hook = club.remote / "hooks/pre-receive"
    hook.write_text("#!/bin/sh\nexit 1\n")
    hook.chmod(0o755)
    monkeypatch.setattr("site_builder.support.git.random.uniform", lambda *_: 0)
    club.receive(gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))
    letters = len(club.smtp.letters)
    assert (club.run().exit_code, club.count(), len(club.smtp.letters)) == (1, 1, letters)
    hook.unlink()
    assert list(club.collect()) == [ANNA]
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


@pytest.mark.parametrize(
    ("owner", "name"), [(Mailbox, "whole"), (Branch, "push"), (Mailbox, "append"), (Mailbox, "move")]
)
def test_a_second_computer_overtakes_the_first_before_a_step(club, monkeypatch, owner, name):
    club.with_remote()
    receipt = club.approve_anna("SP5ZZX")
    other, step, letters = club.clone(), getattr(owner, name), len(club.smtp.letters)
    monkeypatch.setattr(one_pass, "one_at_a_time", lambda site: nullcontext())

    def overtaken(*arguments):
        monkeypatch.setattr(owner, name, step)
        assert other.run("collect", "--now", NOW).exit_code == 0
        return step(*arguments)

    monkeypatch.setattr(owner, name, overtaken)
    club.collect(
        gmail(ANNA, text="replace", files=log("SP5ZZA"), reply_to=receipt),
        gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt),
    )
    assert getattr(owner, name) is step
    assert (club.stored(), commits(club), club.count()) == (["SP5ZZA", "SP5ZZB"], 3, 0)
    assert len(club.smtp.letters) == letters + 2


def test_unfinished_work_in_the_sites_folder_is_neither_lost_nor_pushed(club):
    club.with_remote()
    draft = club.site.write("content/draft.en.md", "A draft")
    rules = club.site.root / "events/voyage/event.toml"
    rules.write_text(edited := rules.read_text() + "# to do\n")
    club.approve_anna()
    assert (draft.read_text(), rules.read_text()) == ("A draft", edited)
    assert "to do" not in git(club.remote, "log", "--patch")
    assert (club.site.root / "logs/voyage/uploads/SQ8ZZA").exists()
