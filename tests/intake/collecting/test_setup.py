"""Set-ups that are partial or wrong, and the options of the command."""

import pytest

from site_builder.commands import collect
from site_builder.config import inbox
from tests.intake.collecting.club import ANNA, ORGANISER, code_of, git, log
from tests.intake.mail.programs import gmail
from tests.intake.mail.servers import HOST, free_ports, running_smtp
from tests.sites import snapshot


def test_with_no_mailbox_and_no_sources_there_is_nothing_to_do(site, monkeypatch):
    monkeypatch.delenv("AWARDSITE_SOURCES", raising=False)
    before, result = snapshot(site.root), site.run("collect")
    assert (result.exit_code, "nothing to collect" in result.stdout, snapshot(site.root)) == (0, True, before)
    assert "no mailbox is named" in site.run("collect", "--test").stderr


def test_in_a_repository_with_no_remote_the_files_are_only_written(club):
    git(club.site.root, "init", "--quiet")
    club.approve_anna()
    assert club.stored() == ["SP5ZZA"]


def test_a_site_in_a_folder_of_its_repository_whose_remote_is_a_relative_path(club):
    club.with_remote()
    top = club.site.root
    git(top, "remote", "set-url", "origin", "../remote.git")
    (top / "awards").mkdir()
    git(top, "mv", "site.toml", "events", "awards")
    club.push()
    club.site.root = top / "awards"
    club.approve_anna()
    assert "awards/logs/voyage/uploads/SQ8ZZA/0001-" in git(club.remote, "ls-tree", "-r", "main")
    assert git(top, "status", "--short", "--branch") == "## main...origin/main\n"


def test_a_good_setup_gives_the_organiser_their_code_and_the_open_requests(club):
    club.with_remote()
    [request] = club.collect(gmail(ANNA, files=log("SP5ZZA")))[ORGANISER]
    club.receive(gmail(ANNA, files=log("SP5ZZB")))
    result = club.run("--test")
    assert (result.exit_code, result.stderr, club.count()) == (0, "", 1)
    assert result.stdout.endswith("Pushing to the branch main works.\nEverything works.\n")
    welcome, again = club.smtp.letters[-2:]
    assert again["Subject"] == request["Subject"]
    club.collect(gmail(ORGANISER, code_of(welcome), files=log("SP5ZZC")))
    assert club.stored() == ["SP5ZZC"]
    assert code_of(welcome) not in club.printed


@pytest.mark.parametrize("options", [[], ["--test"]])
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("no password", "AWARDSITE_MAIL_PASSWORD is not set"),
        ("wrong password", "refused the name or the password; check AWARDSITE_MAIL_PASSWORD"),
        ("closed port", "does not answer"),
        ("unknown certificate", "cannot be trusted"),
        ("no TLS there", "does not use TLS on this port"),
    ],
)
def test_what_is_wrong_with_the_mailbox_is_named(club, monkeypatch, options, fault, words):
    if "password" in fault:
        monkeypatch.setenv("AWARDSITE_MAIL_PASSWORD", "guess" * (fault == "wrong password"))
    else:
        ports = {"closed port": free_ports(1)[0], "unknown certificate": club.dovecot.tls_port}
        club.use(f"imaps://{HOST}:{ports.get(fault, club.dovecot.port)}", f"smtp://{HOST}:{club.smtp.port}")
    result = club.run(*options)
    assert (result.exit_code, words in result.stderr, "guess" in club.printed) == (1, True, False)


@pytest.mark.parametrize("security", ["ssl_context", "tls_context"])
def test_no_letter_goes_to_a_server_with_an_unknown_certificate_and_none_is_lost(club, monkeypatch, security):
    with running_smtp(**{security: club.dovecot.tls_context()}) as club.smtp:
        monkeypatch.setattr(
            inbox, "_STARTTLS_PORTS", [club.dovecot.port] + [club.smtp.port] * (security == "tls_context")
        )
        club.use(f"imap://{HOST}:{club.dovecot.port}", f"smtps://{HOST}:{club.smtp.port}")
        club.receive(gmail(ANNA, files=log("SP5ZZA")))
        result = club.run()
        assert (result.exit_code, "cannot be trusted" in result.stderr, club.smtp.letters) == (1, True, [])
        monkeypatch.setenv("SSL_CERT_FILE", str(club.dovecot.certificate))
        club.use(f"imaps://{HOST}:{club.dovecot.port}", f"smtps://{HOST}:{club.smtp.port}")
        assert sorted(club.collect()) == [ANNA, ORGANISER]


def test_requests_are_kept_until_the_organisers_address_is_right(club, monkeypatch):
    monkeypatch.delenv("AWARDSITE_ORGANISER")
    assert list(club.collect(gmail(ANNA, files=log("SP5ZZA")))) == [ANNA]
    assert "AWARDSITE_ORGANISER:1: error" in club.run("--test").stderr
    monkeypatch.setenv("AWARDSITE_ORGANISER", "typo@private.example")
    club.smtp.refuse["typo@private.example"] = "550 5.1.1 typo@private.example is unknown"
    assert "refuses the organiser's address" in club.run().stderr
    monkeypatch.setenv("AWARDSITE_ORGANISER", f' "The Boss <{ORGANISER}>", phone@private.example\n')
    [request] = club.collect()[ORGANISER]
    club.collect(gmail("Phone@private.example", text="ok", reply_to=request))
    assert (club.stored(), "private.example" in club.printed) == (["SP5ZZA"], False)


@pytest.mark.parametrize(("answer", "again"), [("550 5.1.1 Unknown", []), ("451 4.3.0 Later", [ANNA])])
def test_a_refused_letter_is_tried_again_only_if_that_may_help(club, answer, again):
    club.smtp.refuse[ANNA] = answer
    assert list(club.collect(gmail(ANNA, files=log("SP5ZZA")))) == [ORGANISER]
    club.smtp.refuse.clear()
    assert list(club.collect()) == again


def test_every_goes_on_after_a_failure_and_pushes(club, monkeypatch):
    club.with_remote()
    receipt = club.approve_anna()
    club.receive(gmail(ANNA, files=log("SP5ZZB", day=13), reply_to=receipt))
    pauses, away = [], club.remote.with_name("away")
    club.remote.rename(away)

    def pause(seconds):
        pauses.append(seconds)
        if len(pauses) == 2:
            raise KeyboardInterrupt
        away.rename(club.remote)

    monkeypatch.setattr(collect, "sleep", pause)
    result = club.run("--every", "15")
    assert (result.exit_code, pauses, result.stderr.count("error: git fetch failed")) == (0, [900, 900], 1)
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]


@pytest.mark.parametrize("options", [["--every", "0"], ["--every", "often"], ["--every", "5", "--test"]])
def test_wrong_usage(site, options):
    assert site.run("collect", *options).exit_code == 2


@pytest.mark.parametrize("capabilities", [(), ("UIDPLUS",)])
def test_a_server_that_cannot_move_messages(club, monkeypatch, capabilities):
    monkeypatch.setattr("imapclient.IMAPClient.has_capability", lambda client, name: name in capabilities)
    club.receive(gmail(ANNA, "Only marked for deleting"), flags=r"(\Deleted)")
    club.approve_anna()
    assert (club.count(criteria="UNDELETED"), club.count("Awardsite-done")) == (0, 2)
    assert club.count(criteria="SUBJECT marked") == 1
