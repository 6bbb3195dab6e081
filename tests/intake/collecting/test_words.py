"""What a subject or a first line says, and the letters' languages."""

import re

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from site_builder.config.loading import load_site
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.notes import NoteContents
from site_builder.intake.collecting.orders import said_in
from site_builder.intake.collecting.receipts import problem_list
from site_builder.intake.collecting.typed_text import setting_of
from site_builder.intake.collecting.words import event_in, listeners_in
from site_builder.intake.mail.incoming import read_message
from site_builder.problems import Place, Problem, Problems
from tests.intake.collecting.club import ANNA, log
from tests.intake.mail.programs import gmail, text_of
from tests.sites import EVENT, REPOSITORY, SITE, qso

ORDERS = {
    "ok": "ok|\n  OK!|Ok, thanks|*Tak*|Ja|Oui.|Sí|sì|Так|ОК|«ok»|ja gerne"
    "|Yes, approved. 73|Hi,\nok\nJan|D’accord, merci",
    "no": "no|Nie.|Nein, danke|non|Ні|No, thank you|Odrzucam",
    "replace": "Replace|zastap|ERSETZEN|Hello,\n\nreplace please",
    None: "|OK1ZZZ|okres|not ok|no problem|no ok|ok\nno|No dobrze|ok?|¿Sí|Tak, to on|Ja nie"
    "|Ja go nie znam|Si vous voulez"
    "|Replace SP5ZZA with SP5ZZB|zastąp log z wtorku|no, I do not know them|ok, but wait|Thanks|nie zatwierdzam",
}
LANGUAGE_NAMES = {
    "pl": "Polish|polski|Po polsku, proszę|Polnisch|polonais|polaco|polacco|польська|język polski",
    "de": "Deutsch|auf Deutsch bitte|German|niemiecki|tedesco",
    "en": "English please|in English|angielski|Inglés|англійською",
    "uk": "Українська|ukraiński|Ukrainian",
    "": "Is there a Polish version|Polish?|Polski\nDeutsch|English, Polski",
}
LINE = "2025-04-13 10:00 DL1ZZB 40m SSB"
SETTINGS = {
    "alone": [
        LINE,
        f"Hello Jan,\n\nDate Time Call Band Mode\n{LINE}\n{LINE} op Hans\n\nBest regards\nAnna SP5ZZA\nul. Długa 5",
        f"Here is my log:\n{LINE}\nSent from my iPhone",
        f"---------- Forwarded message ---------\nFrom: Jan <jan@example.org>\nSubject: my log for you\n\n{LINE}",
        "log\n<EOH>\n<CALL:6>DL1ZZB <COMMENT:14>not very strong <EOR>",
    ],
    "amid text": [f"Could you look at this\n{LINE}", f"{LINE}?", f"{LINE}\n73\nPS. only if you agree"],
    "remark": [f"Delete:\n{LINE}", f"{LINE} BŁĄD", f"{LINE}\n\n73 Jan\nDieses QSO fehlt"],
}


@pytest.mark.parametrize("order", ORDERS)
def test_an_order_stands_alone_on_its_line(order):
    texts = ORDERS[order].split("|")
    assert {text: said_in(text).order for text in texts} == dict.fromkeys(texts, order)


def test_a_language_is_asked_for_by_any_of_its_names():
    names = {text: code for code, texts in LANGUAGE_NAMES.items() for text in texts.split("|")}
    assert {text: said_in(text).language for text in names} == names


def test_what_stands_around_typed_lines():
    texts = {text: setting for setting, own in SETTINGS.items() for text in own}
    assert {text: setting_of(text, "", ()) for text in texts} == texts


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
    site.write("site.toml", SITE.replace('"pl", "en"]', '"pl", "en", "de", "fr", "es", "it", "uk"]'))
    writers = LetterWriters(load_site(site.root, Problems()))
    calls = {"SP9-1234": "pl", "OE3ZZZ": "de", "F-12345": "fr", "LU2AZZ": "es", "IT9ZZZ": "it", "UR5ZZZ": "uk"}
    calls |= {"G0ZZZ": "en", "JA1ZZZ": "en", None: "fr"}
    message = read_message(gmail("a@private.fr", headers={"Content-Language": "en-US"}))
    assert {call: writers.language_of(message, call) for call in calls} == calls
    assert writers.language_of(read_message(gmail(ANNA, headers={"Content-Language": "uk-UA"})), "SP5ZZA") == "uk"


def test_problems_come_in_the_senders_language_until_they_ask_for_english(club):
    receipt = club.approve(gmail(ANNA, files=log("SP5ZZA"), headers={"Content-Language": "pl"}))
    faulty = {"log.adi": log("SP5ZZB")["Jan Kowalski.adi"] + "<CALL:6>SP5ZZC<EOR>"}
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
        asked = [said_in(word).order for word in re.findall(r'[„«"]([^%]+?)[”“»"]', translation)]
        assert asked == re.findall(r'"(.+?)"', english)


def test_the_words_in_the_manual_work():
    rows = re.findall(
        r"^\| `([a-z]+)`[^|]*\| (.*) \|$", (REPOSITORY / "docs/organisers/mailbox.md").read_text("utf-8"), re.M
    )
    assert len(rows) == 5
    for order, words in rows:
        assert {said_in(word).order for word in words.split(", ")} == {order}


@pytest.mark.parametrize(("path", "start"), [("events-2025.adi", "- events-2025.adi, line 3: "), ("events", "- the ")])
def test_a_receipt_names_the_line_in_the_senders_file_whatever_it_is_called(site, path, start):
    writer = LetterWriters(load_site(site.root, Problems())).writer_to(ANNA, "en")
    problem = Problem.at(Place(path, 3), "warning", "record_cut_short")
    assert problem_list(writer, [problem]).splitlines()[1].startswith(start)


@pytest.mark.parametrize("signed", ["SQ8ZZA/SP100ZZB", "SP100ZZB/SQ8ZZA"])
def test_of_two_whole_calls_in_one_the_listed_station_is_the_sender(desk, signed):
    records = qso("DL1ZZA", station=signed) + qso("DL1ZZB", station=signed)
    [request] = desk.decide(gmail(ANNA, "voyage", files={"log.adi": records}))
    assert [(each.station, each.contacts) for fit in request.fits for each in fit.receipt.filed] == [("SQ8ZZA", 2)]
