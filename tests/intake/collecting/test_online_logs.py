"""Online logbooks in a pass. Whatever their address, the connection goes to a stand-in on loopback."""

import pytest

from tests.intake.collecting.club import ANNA, ENGLISH_SITE, ORGANISER, git
from tests.intake.logbooks.conftest import certificate, internet  # noqa: F401
from tests.intake.logbooks.services import SIGN_IN
from tests.intake.mail.programs import gmail, outlook, text_of
from tests.sites import qso

LINK = "https://files.example.org/SECRET.adi"


@pytest.fixture
def online(internet, club):  # noqa: F811
    club.in_english()
    internet.secure.share("/SECRET.adi", qso("SP5ZZB", "2025-04-13 10:00"))
    return internet.secure


def test_sources_alone_need_no_mailbox(club, online, monkeypatch):
    club.site.write("site.toml", ENGLISH_SITE)
    club.with_remote()
    monkeypatch.delenv("AWARDSITE_MAIL_PASSWORD")
    monkeypatch.setenv("AWARDSITE_SOURCES", f"SQ8ZZA link {LINK}")
    assert (club.run("--test").exit_code, club.stored()) == (0, [])
    assert (club.collect(), club.stored()) == ({}, ["SP5ZZB"])
    assert "pushed" not in club.run().stdout
    online.pages["/SECRET.adi"] = SIGN_IN
    assert club.run("--test").exit_code == 1


def test_sources_are_read_while_the_mailbox_fails_and_their_faults_are_mailed_once(club, online, monkeypatch):
    monkeypatch.setenv("AWARDSITE_SOURCES", f"SQ8ZZA link {LINK}")
    with monkeypatch.context() as patch:
        patch.setenv("AWARDSITE_MAIL_PASSWORD", "wrong")
        assert (club.run().exit_code, club.stored()) == (1, ["SP5ZZB"])
    online.pages["/SECRET.adi"] = SIGN_IN
    club.with_daily_letters()
    [daily] = club.collect()[ORGANISER]
    assert "SQ8ZZA (link): The link leads to a web page" in text_of(daily)
    assert club.stored() == ["SP5ZZB"]
    assert not any("web page" in text_of(each) for each in club.collect(now="2025-04-22").get(ORGANISER, ()))


def test_a_mailed_link_is_followed_until_stop_and_stays_in_the_mailbox(club, online):
    club.with_remote()
    receipt = club.approve_anna()
    [answer] = club.collect(outlook(ANNA, text=f"Here it is: {LINK}", reply_to=receipt))[ANNA]
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]
    online.pages["/SECRET.adi"] = SIGN_IN
    assert "leads to a web page" in text_of(club.collect()[ANNA][0])
    assert club.collect(now="2025-04-22") == {}
    online.share("/SECRET.adi", qso("SP5ZZC", "2025-04-13 10:00"))
    club.collect()
    assert club.stored() == ["SP5ZZA", "SP5ZZC"]
    asked = len(online.requests)
    assert "no longer read" in text_of(club.collect(gmail(ANNA, text="stop", reply_to=answer))[ANNA][0])
    assert len(online.requests) == asked
    assert "SECRET" not in git(club.remote, "log", "--patch") + club.printed


def test_a_strangers_link_is_not_opened_before_approval_nor_after_revocation(club, online):
    [request] = club.collect(gmail(ANNA, "voyage SQ8ZZA", f"link {LINK}"))[ORGANISER]
    assert online.requests == []
    club.collect(gmail(ORGANISER, text="ok", reply_to=request))
    assert club.stored() == ["SP5ZZB"]
    online.requests.clear()
    club.collect(gmail(ORGANISER, text="revoke", reply_to=request))
    assert online.requests == []
