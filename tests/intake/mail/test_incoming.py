import base64
import binascii
import quopri
import random
import struct

import pytest

from site_builder.intake.mail.html_text import text_of_html
from site_builder.intake.mail.incoming import read_message
from site_builder.intake.mail.message_text import own_text
from site_builder.logs.reading import read_bytes
from site_builder.problems import Problems
from tests.intake.mail.programs import PROGRAMS, gmail

SENDER = "anna@private.example"


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_programs_message_gives_the_same(program):
    data = bytes(range(256))
    message = read_message(program(SENDER, "Łączności SQ8ZZA", "Cześć,\nzażółć", {"mój log.adi": data}))
    assert (message.sender, message.subject, message.is_robot) == (SENDER, "Łączności SQ8ZZA", False)
    assert message.own_text.strip() == "Cześć,\nzażółć"
    assert [file[:2] for file in message.attachments if not file.decoration] == [("mój log.adi", data)]


@pytest.mark.parametrize(
    "text",
    [
        "ok\n\nOn 12 Apr 2025, at 20:15, Awards <a@example.org> wrote:\n\n> no",
        "Am 12.04.25 um 20:15 schrieb Awards:\n> no\n\nok",
        "Le sam. 12 avr. 2025 à 20:15, Awards <\na@example.org> a écrit :\n\n> no\n\nok",
        "El 12/4/25 a las 20:15, Awards escribió:\n> no\nok",
        "Il 12/04/25 20:15, Awards ha scritto:\n> no\nok",
        "сб, 12 квіт. 2025 р. о 20:15 Awards <a@example.org> пише:\n\n> no\nok",
        "ok\n\nDnia 12 kwietnia 2025 20:15 Awards <a@example.org> napisał(a):\n\nno",
        "ok\n\n-----Original Message-----\nno",
        "ok\n\n-------- Oryginalna wiadomość --------\nno",
        "ok\n\nVon: Awards\nGesendet: Samstag\n\nno",
        "ok\n\n*De :* Awards\n*Envoyé :* samedi\n\nno",
        "ok\n-- \nno",
        "Op 12-04-2025 om 20:15 schreef Awards:\n> no\n\nok",
        "okSent from my Galaxy\n-------- Original message --------From: Awards no",
        "okWysłane z telefonu Samsung-------- Oryginalna wiadomość --------Od: Awards no",
        "okOn 12 Apr 2025 20:15, Awards <a@example.org> wrote:\n> no",
        "ok\n\nVon meinem iPhone gesendet\n\n> no",
    ],
)
def test_own_text_is_without_the_quotation(text):
    assert own_text(text).strip() == "ok"


def test_an_empty_reply_has_no_words_of_its_own():
    assert own_text("\n\nFrom: Awards\nSent: Saturday\n\nok").strip() == ""


def test_a_table_pasted_from_a_spreadsheet_keeps_its_cells():
    cells = "<td>\n<p>2025-04-12<o:p></o:p></p>\n</td>\n<td><p>&nbsp;</p></td><td><p>SP5ZZA</p></td>"
    html = f"<p>My\nlog</p><table><tr><th>Date</th><th>RST</th></tr><tr>\n{cells}</tr></table>"
    assert text_of_html(html).split("\n") == [
        "My log",
        "Date\tRST",
        "2025-04-12\t \tSP5ZZA",
    ]


HEADINGS = ["Date", "Time", "Call", "Band", "Mode"]
CONTACTS = [["2025-04-12", "10:00", "SP5ZZA", "40m", "SSB"], ["2025-04-12", "10:05", "SP5ZZB", "40m", "CW"]]


def table(*rows, cell="<td>{}</td>"):
    return "<table>" + "".join(f"<tr>{''.join(map(cell.format, row))}</tr>" for row in rows) + "</table>"


PLAIN_TABLE = table(HEADINGS, *CONTACTS)
FORMS = {
    "a break ends each cell": table(HEADINGS, *CONTACTS, cell="<td><div>{}<br></div></td>"),
    "a break in a heading": table(["Date", "Time<br>UTC", *HEADINGS[2:]], *CONTACTS),
    "two contacts in a row": table(HEADINGS, map("<br>".join, zip(*CONTACTS, strict=True))),
    "cells that are not closed": table(HEADINGS, *CONTACTS, cell="<td>{}").replace("</tr>", ""),
    "in a layout table": table(["<img src=logo>", f"<p>Hello</p>{PLAIN_TABLE}<p>73</p>", "Club"]),
    "lines in a layout table": table(["Club", "".join(f"<div>{' '.join(row)}</div>" for row in CONTACTS)]),
    "marked sections": f"<![if !supportLists]>Hello<![endif]><![unknown]><![ ]>{PLAIN_TABLE}",
}


@pytest.mark.parametrize("form", FORMS)
def test_the_contacts_of_an_html_message_are_found(form):
    log = read_bytes(text_of_html(FORMS[form]).encode(), "(text)", Problems())
    assert (log["signed"].to_pylist(), [time.minute for time in log["time"].to_pylist()]) == (
        ["SP5ZZA", "SP5ZZB"],
        [0, 5],
    )


@pytest.mark.parametrize("layout", ["{}", table(["{}"])])
def test_a_quoted_table_is_no_text_of_ones_own(layout):
    text = text_of_html(layout.format(f"ok<blockquote>no{PLAIN_TABLE}</blockquote>"))
    assert (own_text(text).strip(), text.split("\n")[2]) == ("ok", "> " + "\t".join(HEADINGS))


def test_the_files_inside_winmail_dat():
    def attribute(number, data):
        return struct.pack("<BII", 2, number, len(data)) + data + struct.pack("<H", sum(data) % 65536)

    packed = b"\x78\x9f\x3e\x22\x01\x00" + attribute(0x00069002, bytes(14))
    packed += attribute(0x00018010, b"log.adi\0") + attribute(0x0006800F, b"<EOH>")
    assert read_message(gmail(SENDER, files={"winmail.dat": packed})).attachments == [("log.adi", b"<EOH>", False)]


@pytest.mark.parametrize(
    ("header", "sender"),
    [
        (f"Kowalski, Jan <{SENDER}>", SENDER),
        (f'"boss@private.example" <{SENDER}>', SENDER),
        (f"=?utf-8?Q?=C5=81ukasz?= <{SENDER}>", SENDER),
        (f"Łukasz <{SENDER}>", SENDER),
        (f"boss@private.example, {SENDER}", ""),
        ("<>", ""),
        ('"a b"@', ""),
    ],
)
def test_the_senders_address(header, sender):
    assert read_message(gmail(SENDER, headers={"From": header})).sender == sender


def test_a_damaged_message_is_read_as_far_as_it_goes():
    chance, whole = random.Random(1), gmail(SENDER, "Łączności", "ok", {"log.adi": "<EOH>"})
    for at in range(0, len(whole), 3):
        junk = chance.randbytes(chance.randrange(12))
        message = read_message(whole[:at] + junk + whole[at + chance.randrange(30) :])
        assert (message.sender + message.subject + message.message_id).isprintable()
        assert isinstance(message.own_text + message.original.sender, str)


RECORD = b"<CALL:6>SP5ZZA <QSO_DATE:8>20250412 <TIME_ON:4>1000 <BAND:3>40m <MODE:3>SSB <EOR>\n"


def with_part(head, body):
    text = f"From: {SENDER}\nContent-Type: multipart/mixed; boundary=cut\n\n--cut\n\nHere\n-- \nAnna\n--cut\n{head}\n\n"
    return read_message(text.encode() + body + b"\n--cut--\n")


def test_a_uuencoded_file_leaves_the_text():
    lines = [binascii.b2a_uu(RECORD[at : at + 45], backtick=True) for at in range(0, len(RECORD), 45)]
    message = read_message(b"From: a@example.org\n\nHere\nbegin 666 my log.adi\n" + b"".join(lines) + b"`\nend\n")
    assert (message.attachments, message.own_text.strip()) == ([("my log.adi", RECORD, False)], "Here")


@pytest.mark.parametrize(
    ("encoding", "encode"), [("base64", base64.encodebytes), ("quoted-printable", quopri.encodestring), ("8bit", bytes)]
)
def test_an_enclosed_message_in_any_encoding(encoding, encode):
    inner = f"From: bob@example.org\nSubject: a=b\nContent-Type: application/x-adif; name=log.adi\n\n{RECORD.decode()}"
    message = with_part(f"Content-Type: message/rfc822\nContent-Transfer-Encoding: {encoding}", encode(inner.encode()))
    assert (message.attachments, message.original[:2]) == ([("log.adi", RECORD, False)], ("bob@example.org", "a=b"))


def test_each_enclosed_message_keeps_its_writer_and_its_files():
    files = {f"{name}.eml": gmail(f"{name}@example.org", name, files={"log.csv": name}) for name in ("bob", "eve")}
    twice = gmail(SENDER, files={"both.eml": gmail(SENDER, "Fwd: logs", files=files)})
    for raw in (gmail(SENDER, files=files), twice):
        found = [(each.original.sender, each.attachments[0].data) for each in read_message(raw).enclosed_messages]
        assert found == [("bob@example.org", b"bob"), ("eve@example.org", b"eve")]


@pytest.mark.parametrize(
    ("text", "is_file"),
    [
        (RECORD, True),
        (b"Date;UTC;Call\n2025-04-12;10:00;SP5ZZA", True),
        (b"____\nThe club's list\nhttps://list.example/info", False),
        (b"> " + RECORD, False),
    ],
)
def test_a_further_text_without_a_name_may_be_a_file(text, is_file):
    message = with_part("Content-Type: text/plain\nContent-Disposition: inline", text)
    assert [file.data for file in message.attachments] == ([text] if is_file else [])


@pytest.mark.parametrize(
    ("name", "size", "is_logo"),
    [("image001.png", 9000, True), ("IMG_1.jpg", 900, False), ("a.jpg", 90_000, False), ("logo.jpg", 90_000, True)],
)
def test_a_picture_in_the_text_is_a_logo_or_a_photo(name, size, is_logo):
    message = with_part(f"Content-Type: image/jpeg; name={name}\nContent-ID: <a>", b"x" * size)
    assert [file.decoration for file in message.attachments] == [is_logo]
