"""What a subject or a first line says, and the letters' languages."""

import re

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from site_builder.config.loading import load_site
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.notes import NoteContents
from site_builder.intake.collecting.to_senders import problem_list
from site_builder.intake.collecting.words import event_in, listeners_in, order_in
from site_builder.intake.mail.incoming import read_message
from site_builder.problems import Problems
from tests.intake.collecting.club import ANNA, log
from tests.intake.mail.programs import gmail, text_of
from tests.sites import EVENT, REPOSITORY

ORDERS = {
    "ok": [
        "ok",
        "\n  OK!",
        "Ok, thanks",
        "*Tak*",
        "Ja",
        "Oui.",
        "Sí",
        "sì",
        "Так",
        "ОК",
        '"ok"',
        "ok\nno",
        "Tak, to on",
        "ja gerne",
    ],
    "no": ["no", "Nie.", "Nein, danke", "non", "Ні", "no, I do not know them"],
    "replace": ["Replace", "zastap log", "ERSETZEN"],
    None: [
        "",
        "OK1ZZZ",
        "okres",
        "not ok",
        "no problem",
        "no ok",
        "No dobrze",
        "Replace SP5ZZA with SP5ZZB",
        "Ja go nie znam",
        "Ja nie",
        "Si vous voulez",
    ],
}


@pytest.mark.parametrize("order", ORDERS)
def test_the_first_word_gives_the_order(order):
    assert {text: order_in(text) for text in ORDERS[order]} == dict.fromkeys(ORDERS[order], order)


def test_what_a_subject_names(site):
    for name, title in (("iskra-2025", "Iskra"), ("iskra-2026", "Iskra"), ("m20-2026", "Żaglowiec")):
        site.event(EVENT.replace("The voyage", title).replace("Rejs", title), name)
    loaded = load_site(site.root, Problems())
    subjects = {
        "ISKRA SP9-1234": (None, ["SP9-1234"]),
        "Iskra 2026 sp9–1234-ka": ("iskra-2026", ["SP9-1234-KA"]),
        "zaglowiec SP9-1234 KA": ("m20-2026", ["SP9-1234-KA"]),
        "M20-2026 F-12345": ("m20-2026", ["F-12345"]),
        "rejs ONL1234": ("voyage", ["ONL1234"]),
        "SWL DE1ZZZ heard SQ8ZZA": (None, ["DE1ZZZ"]),
        "ISKRA-2025 SQ8ZZA log-12 FT-817": ("iskra-2025", []),
    }
    assert {text: (event_in(loaded, text), listeners_in(loaded, text)) for text in subjects} == subjects


def test_the_language_follows_the_mail_program_then_the_callsign_then_the_address(site):
    writers = LetterWriters(load_site(site.root, Problems()))
    calls = {"SP9-1234": "pl", "OE3ZZZ": "de", "F-12345": "fr", "LU2AZZ": "es", "IT9ZZZ": "it", "UR5ZZZ": "uk"}
    calls |= {"G0ZZZ": "en", "JA1ZZZ": "en", None: "fr"}
    message = read_message(gmail("a@private.fr", headers={"Content-Language": "en-US"}))
    assert {call: writers.language_of(message, call) for call in calls} == calls
    assert writers.language_of(read_message(gmail(ANNA, headers={"Content-Language": "uk-UA"})), "SP5ZZA") == "uk"


def test_problems_come_in_the_senders_language_until_they_ask_for_english(club):
    receipt, faulty = club.approve_anna(), {"log.adi": log("SP5ZZB")["Jan Kowalski.adi"] + "<CALL:6>SP5ZZC<EOR>"}
    [polish] = club.collect(gmail(ANNA, files=faulty, reply_to=receipt))[ANNA]
    assert "log.adi, wiersz 3: pominięto rekord bez daty" in text_of(polish)
    letters = club.collect(
        gmail(ANNA, text="English please", reply_to=polish), gmail(ANNA, files=faulty, reply_to=polish)
    )
    assert "log.adi, line 3: a record with no date was skipped" in text_of(letters[ANNA][1])


def test_a_ticket_that_the_last_release_stored_is_read_and_worded(site):
    problem = {"path": "a.pdf", "line": 1, "severity": "warning", "cause": "this is a PDF", "mend": "send a log"}
    ticket = dict.fromkeys(("code", "address", "language", "message_id", "subject"), "")
    ticket |= {"awaits": "approval", "arrived": "2025-04-14T10:00:00", "names": [], "replace": False}
    ticket |= {"unread": [problem], "claim": {"call": "SP9-1234", "role": "listener"}}
    unread = NoteContents.model_validate({"ticket": ticket}).ticket.unread
    writer = LetterWriters(load_site(site.root, Problems())).writer_to(ANNA, "en")
    assert problem_list(writer, unread).endswith("a.pdf, line 1: this is a PDF; send a log")


@pytest.mark.parametrize("code", ["pl", "de", "fr", "es", "it", "uk"])
def test_every_phrase_is_translated_and_every_word_that_it_asks_for_works(code):
    found = extract_from_dir(REPOSITORY / "site_builder/intake/collecting", keywords={"say": (2,)})
    found = [each for each in found if not each[0].startswith("daily")]
    with (REPOSITORY / f"themes/default/locales/{code}/mail.po").open("rb") as file:
        phrases = {message.id: message.string for message in read_po(file, abort_invalid=True) if message.id}
    assert phrases.keys() == {phrase for _, _, phrase, _, _ in found}
    for english, translation in phrases.items():
        assert translation
        assert sorted(re.findall(r"%\(\w+\)s", translation)) == sorted(re.findall(r"%\(\w+\)s", english))
        assert list(map(order_in, re.findall(r'[„«"](.+?)[”“»"]', translation))) == re.findall(r'"(.+?)"', english)


def test_the_words_in_the_manual_work():
    rows = re.findall(
        r"^\| `([a-z]+)`[^|]*\| (.*) \|$", (REPOSITORY / "docs/organisers/mailbox.md").read_text("utf-8"), re.M
    )
    assert len(rows) == 4
    for order, words in rows:
        assert {order_in(word) for word in words.split(", ")} == {order}
