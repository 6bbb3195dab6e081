"""An event from the first log to the diploma, over TLS, with a remote repository."""

import io
import zipfile

import pypdfium2
import pytest

from tests.intake.collecting.club import ANNA, BOB, LISTENER, ORGANISER, code_of, git, log
from tests.intake.mail.programs import gmail, outlook, text_of, thunderbird
from tests.intake.mail.servers import HOST, NEW_PASSWORD, PASSWORD, running_smtp
from tests.sites import snapshot

LATE, FORGER = "late@private.example", "forger@private.example"
HEARD = """Dzień dobry, przesyłam nasłuchy:

Data Czas Pasmo Emisja Stacja Korespondent
2025-04-12 10:02 40m SSB SQ8ZZA SP5ZZA
2025-04-13 10:00 40m SSB SQ8ZZA SP5ZZC
2025-04-15 18:00 40m SSB SQ8ZZA SP5ZZX

Pozdrawiam, Jan"""


@pytest.fixture
def unscored():
    """Here nothing is left out of a pass."""


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return {"Dziennik łączności.zip": data.getvalue()}


def test_a_whole_event(club, dovecot, monkeypatch):
    with running_smtp(ssl_context=dovecot.tls_context()) as club.smtp:
        club.use(f"imaps://{HOST}:{dovecot.tls_port}", f"smtps://{HOST}:{club.smtp.port}")
        monkeypatch.setenv("SSL_CERT_FILE", str(dovecot.certificate))
        club.site.write(
            "site.toml", (club.site.root / "site.toml").read_text("utf-8").replace('["en"]', '["en", "pl"]')
        )
        club.with_remote()
        activators_send_logs(club)
        listeners_apply(club)
        diplomas_go_out(club)
        nothing_private_is_public(club)


def activators_send_logs(club):
    letters = club.collect(gmail(ANNA, "mój log", "Cześć!", log("SP5ZZA", "SP5ZZB")), now="2025-04-12T20:00")
    [request], [thanks] = letters[ORGANISER], letters[ANNA]
    assert club.stored() == []
    assert request["Subject"].startswith("Approve the log of SQ8ZZA?")
    assert all(fact in text_of(request) for fact in (ANNA, "SQ8ZZA, The voyage", "Contacts: 2. New: 2."))
    assert (thanks["Content-Language"], thanks["Auto-Submitted"]) == ("pl", "auto-replied")
    assert code_of(request) not in thanks.as_string()

    [receipt] = club.collect(outlook(ORGANISER, text="OK, dzięki", reply_to=request), now="2025-04-12T21:00")[ANNA]
    assert club.stored() == ["SP5ZZA", "SP5ZZB"]
    assert "Łączności: 2. Nowe: 2." in text_of(receipt)

    reply = thunderbird(ANNA, text="drugi dzień", files=zipped(log("SP5ZZC", day=13)), reply_to=receipt)
    letters = club.collect(reply, now="2025-04-13T20:00")
    assert list(letters) == [ANNA]
    club.monkeypatch.setenv("AWARDSITE_MAIL_PASSWORD", NEW_PASSWORD)
    club.collect(outlook(ANNA, files=log("SP5ZZD", day=14), reply_to=letters[ANNA][0]), now="2025-04-14T20:00")
    assert club.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC", "SP5ZZD"]

    forged = gmail(FORGER, "Re: Log SQ8ZZA", "replace", log("SP5ZZF", day=15), headers={"From": ANNA})
    [request] = club.collect(forged, now="2025-04-15T20:00")[ANNA]
    assert "bez Twojego kodu" in text_of(request)
    club.collect(gmail(FORGER, "Re: Approve the log of SQ8ZZA?", "ok", headers={"From": ORGANISER}))
    club.collect(thunderbird(ANNA, text="Nie", reply_to=request))
    assert club.stored() == ["SP5ZZA", "SP5ZZB", "SP5ZZC", "SP5ZZD"]


def listeners_apply(club):
    club.receive(thunderbird(LISTENER, "REJS SP9-1234", HEARD), at="2025-04-25T23:50")
    # Its Date header says 12 April.
    club.receive(outlook(LATE, "voyage DE1ZZZ", files={"swl.txt": HEARD}), at="2025-04-26T00:10")
    requests = club.collect(now="2025-04-27T08:00")[ORGANISER]
    letters = club.collect(*(gmail(ORGANISER, text="tak", reply_to=each) for each in requests), now="2025-04-27T09:00")
    in_time, late = text_of(letters[LISTENER][0]), text_of(letters[LATE][0])
    assert "- Potwierdzono, 5 punktów: 2025-04-13 10:00 40m SSB SQ8ZZA SP5ZZC" in in_time
    assert (in_time.count("Potwierdzono"), in_time.count("SP5ZZX")) == (2, 1)
    assert (letters[LATE][0]["Content-Language"], "Confirmed" in late) == ("en", False)
    rules = (club.clone().root / "events/voyage/event.toml").read_text("utf-8")
    assert all(part in rules for part in ("# as in the rule sheet", "SP9-1234 = 2025-04-25", "DE1ZZZ = 2025-04-26"))


def diplomas_go_out(club):
    club.site.build(now="2025-04-27T10:00")
    assert set(club.site.cells("contacts", "callsign status")) >= {"DE1ZZZ late", "SP9-1234 counted"}
    assert club.collect(now="2025-04-27T10:15") == {}, "the number is not pushed yet"
    club.push()
    letters = club.collect(now="2025-04-27T10:30")
    assert list(letters) == [LISTENER]
    [pdf] = letters[LISTENER][0].iter_attachments()
    assert pdf.get_content_type() == "application/pdf"
    assert "SP9-1234" in pypdfium2.PdfDocument(pdf.get_content())[0].get_textpage().get_text_range()
    assert club.collect(now="2025-04-27T10:45") == {}


def nothing_private_is_public(club):
    history = git(club.remote, "log", "--all", "--patch", "--format=fuller")
    pages = "".join(data.decode(errors="replace") for data in snapshot(club.site.output).values())
    codes = {code_of(letter) for letter in club.smtp.letters if "[" in letter["Subject"]}
    for secret in (ANNA, BOB, "private.example", "Kowalski", "Zofia", "Dziennik", PASSWORD, NEW_PASSWORD, *codes):
        assert secret not in history + pages + club.printed
    assert git(club.site.root, "status", "--porcelain") == ""
    assert len(git(club.site.root, "worktree", "list").splitlines()) == 1
