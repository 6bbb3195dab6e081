"""A mailbox as the release fdfecb8 left it: one approved sender, one request and one question."""

import mailbox

from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER, log
from tests.intake.mail.programs import gmail
from tests.sites import REPOSITORY

LEFT = REPOSITORY / "tests/formats/mailbox-2"


def test_its_codes_requests_and_questions_keep_working(club):
    club.site.write("logs/voyage/SQ8ZZA.adi", (LEFT / "SQ8ZZA.adi").read_text("utf-8"))
    club.imap.create("Awardsite-notes")
    notes = mailbox.mbox(LEFT / "notes.mbox", create=False)
    for key in notes.iterkeys():
        club.receive(notes.get_bytes(key), folder="Awardsite-notes")
    notes.close()
    letters = club.collect(
        gmail(ANNA, "Re: Log SQ8ZZA [JGPK-JHNG-KGFQ]", "replace", log("SP5ZZC", day=13)),
        gmail(ORGANISER, "Re: Approve the log of SQ8ZZB? [VMRS-GJQD-QJFV]", "ok"),
        gmail(LISTENER, "Re: A question about your log [XSZZ-GKKC-RRRQ]", "SWL SP9-1234"),
        gmail(ORGANISER, "Re: Log of SQ8ZZA [GKDD-HGST-FMMX]", "invite SP2ZZC carl@private.example"),
    )
    assert club.stored() == ["SP5ZZB", "SP5ZZC"]
    assert [letters[each][0]["Subject"][:10] for each in (ANNA, BOB)] == ["Log SQ8ZZA", "Log SQ8ZZB"]
    assert letters[ORGANISER][0]["Subject"].startswith("Approve the log of SP9-1234?")
    assert "carl@private.example" in letters
