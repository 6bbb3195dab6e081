"""An approved activator mails a link, and the site follows it."""

from tests.collecting.club import ANNA
from tests.collecting.conftest import club, dovecot, smtp  # noqa: F401
from tests.logbooks.services import SIGN_IN
from tests.mail.programs import gmail
from tests.sites import qso, snapshot


def test_from_the_reply_to_the_stop(club, internet):  # noqa: F811
    club.in_english()
    receipt = club.approve_anna("SP5ZZA")
    target = "/scl/fi/SECRET/log.adi?rlkey=k&dl=1"
    internet.secure.share(target, qso("DL0ZAA") + qso("DL1ZAA"))
    link = "Here it is: https://www.dropbox.com/scl/fi/SECRET/log.adi?rlkey=k&dl=0"
    assert len(club.collect(gmail(ANNA, text=link, reply_to=receipt))[ANNA]) == 1
    assert club.stored() == ["DL0ZAA", "DL1ZAA", "SP5ZZA"]

    internet.secure.pages[target] = SIGN_IN
    [warning] = club.collect()[ANNA]
    assert "leads to a web page" in warning.get_body().get_content()
    assert club.collect(now="2025-04-22") == {}

    internet.secure.share(target, qso("DL0ZAA"))
    club.collect()
    internet.secure.share(target, qso("DL9ZAA"))
    club.collect(gmail(ANNA, text="stop", reply_to=receipt))
    assert club.stored() == ["DL0ZAA", "SP5ZZA"]
    assert "SECRET" not in club.printed + str(snapshot(club.site.root))
