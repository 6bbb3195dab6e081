"""A club runs a whole event by the Polish guide, with a browser and a mail program, and with careless people."""

import io
import os
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote

import pypdfium2
import pytest
from playwright.sync_api import expect

from site_builder.github.updating.record import RECORD
from tests.github.conftest import unbuilt_trials  # noqa: F401
from tests.github.releases import Upstream
from tests.github.stand_in import GitHub, git
from tests.github.template import NOT_RUN, copy_of_the_repository
from tests.github.test_upload_form import comment
from tests.intake.collecting.club import ORGANISER, code_of
from tests.intake.collecting.conftest import dovecot  # noqa: F401
from tests.intake.collecting.desk import press
from tests.intake.conftest import few_threads_and_processes, shared_answers  # noqa: F401
from tests.intake.logbooks.conftest import certificate, internet  # noqa: F401
from tests.intake.logbooks.services import Wavelog
from tests.intake.mail.programs import BOX, gmail, outlook, text_of, thunderbird
from tests.intake.mail.servers import HOST, NEW_PASSWORD, PASSWORD, running_smtp
from tests.rehearsal.contacts import (
    CONTACTS,
    DAILY,
    FORGOTTEN,
    FORM,
    JOINS,
    LAST,
    LOCAL,
    MISCOPIED,
    MISNAMED,
    MODES,
    ONLINE,
    PRIVATE,
    REGIONS,
    REMINDED,
    RESENT,
    SILENT,
    STATIONS,
    TYPED,
    WHOLE,
    Contact,
    diplomas_for,
    made_by,
    points_of,
)
from tests.rehearsal.stage import Stage, address_of
from tests.sites import qso, snapshot
from tests.website.manage.organiser import artwork
from tests.website.pages.conftest import browser, visitor  # noqa: F401

expect.set_options(timeout=20_000)

EVENT = "syrena-2026"
INVITED = (DAILY, WHOLE, ONLINE, RESENT, SILENT, TYPED, MISNAMED, REMINDED, LAST)
LISTENER, SCANNER, LATE_LISTENER = "SP9-1234", "SP5-0777", "DE1YYY"
HEARD = {
    LISTENER: [*(made_by(DAILY, day, day)[0] for day in range(20, 26)), made_by(LOCAL, 21)[0]],
    SCANNER: [made_by(WHOLE, day, day)[0] for day in range(20, 26)],
    LATE_LISTENER: [made_by(DAILY, day, day)[0] for day in range(20, 25)],
}
LAST_YEAR = "Wyniki Syrena 2025;;;\nLp.;Znak;Punkty;Nr dyplomu\n1;SP5YYA;250;1/2025\n2;DL1YYD;90;2/2025\n3;SP7YYH;20;\n"


def adi(contacts, **other):
    return "<EOH>\n" + "".join(each.record(**other) for each in contacts)


def zipped(name, text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(name, text)
    return data.getvalue()


def heard(listener):
    lines = [
        f"{each.time:%Y-%m-%d %H:%M} {each.band} {each.mode} {each.station} {each.call}" for each in HEARD[listener]
    ]
    return "\n".join(["Dzień dobry, przesyłam nasłuchy:", "", *lines, "", "Pozdrawiam, Jan"])


def to_organiser(letters, subject):
    [letter] = [each for each in letters[ORGANISER] if each["Subject"].startswith(subject)]
    return letter


def request_in(letters):
    return to_organiser(letters, "Zatwierdzić")


def daily_in(letters):
    return text_of(to_organiser(letters, "Raport dzienny"))


def told(letters, call):
    return "".join(map(text_of, letters[address_of(call)]))


def first_page_of(pdf):
    return pypdfium2.PdfDocument(pdf)[0]


@pytest.fixture
def stage(tmp_path, server, dovecot, internet, visitor, monkeypatch):  # noqa: F811
    """The mail servers and the logbook speak TLS."""
    trusted = tmp_path / "trusted.pem"
    trusted.write_bytes(dovecot.certificate.read_bytes() + Path(os.environ["SSL_CERT_FILE"]).read_bytes())
    monkeypatch.setenv("SSL_CERT_FILE", str(trusted))
    server.repository["template_repository"] = {"html_url": f"{server.url}/makers/awardsite"}
    github = GitHub(tmp_path, server, copy_of_the_repository(tmp_path / "copy", NOT_RUN))
    with running_smtp(ssl_context=dovecot.tls_context()) as smtp:
        stage = Stage(github, dovecot, smtp, visitor(390))
        stage.logbook = internet.secure.service = Wavelog()
        yield stage
        stage.imap.logout()


@pytest.mark.usefixtures("unbuilt_trials")
def test_a_club_runs_an_event_and_repeats_it(stage):
    the_site_and_the_events_are_made(stage)
    activators_are_invited(stage)
    the_first_logs_come(stage)
    a_station_joins_and_a_hunter_complains(stage)
    listeners_apply_and_the_event_ends(stage)
    the_last_logs_come(stage)
    the_results_are_right(stage)
    the_site_is_updated_and_the_event_repeated(stage)
    the_results_are_right(stage)
    nothing_private_is_public(stage)
    assert max(stage.decisions.values()) == 1
    assert (stage.github.notices(), stage.github.server.forbidden) == ("", [])
    assert git(stage.github.bare, "log", "--format=%an", "main").splitlines().count("Organiser") == 1, "the copy alone"


def the_site_and_the_events_are_made(stage):
    stage.workflow("start", payload={"inputs": {"title": "Dyplomy klubu", "languages": "pl, en"}})
    page, picture = stage.page, artwork((1754, 1240))
    table = {"name": "wyniki.csv", "mimeType": "text/csv", "buffer": LAST_YEAR.encode("cp1250")}
    stage.open()
    page.unfold()
    # A known provider needs none of these.
    page.fill("IMAP", f"imaps://{HOST}:{stage.dovecot.tls_port}")
    page.fill("SMTP", f"smtps://{HOST}:{stage.smtp.port}")
    page.fill("Login, jeśli jest inny niż adres", stage.user)
    page.fill("Nazwa akcji (Polski)", "Syrena 2025")
    page.fill("Początek", "2025-03-21")
    page.fill("Koniec", "2025-03-30")
    page.press("Przejdź do tabeli")
    page.tab.get_by_label("Wybierz tabelę").set_input_files(table)
    page.follow("Dla organizatora")
    describe_the_event(page, picture)
    assert "Trwa test skrzynki" in stage.save(picture, table)
    assert stage.text(f"events/{EVENT}/index.html").count("Syrena &amp; spółka") >= 200
    assert stage.seen.cells("diplomas", "number callsign", "syrena-2025") == ["1/2025 SP5YYA", "2/2025 DL1YYD"]
    assert len(stage.github.server.sent("collect-test.yml/dispatches")) == 1
    [stage.welcome] = stage.workflow("collect-test")[ORGANISER]


def describe_the_event(page, picture):
    tab = page.tab
    page.follow("Nowa akcja")
    page.follow("Liczy się każdy dzień")
    page.fill("Tytuł (Polski)", "Syrena 2026")
    page.fill("Pierwszy dzień", "2026-03-20")
    page.fill("Ostatni dzień", "2026-03-29")
    page.fill("Stacje", "\n".join(f"{n}. {call.lower()}" for n, call in enumerate(STATIONS, 1) if call != JOINS))
    page.fill("Adres do wysyłania logów", BOX)
    page.press("Dalej")
    for mode in MODES:
        tab.get_by_role("group", name="Emisje", exact=True).last.get_by_label(mode, exact=True).check()

    page.follow("Dyplomy")
    for box, points in zip(tab.get_by_label("Wymagane punkty:").all(), ("70", "40", "10"), strict=True):
        box.fill(points)
    for title, points in (("Specjalista", "140"), ("Premium", "210")):
        page.press("+ Dyplom")
        page.unfold()
        tab.get_by_label("Tytuł (Polski)").last.fill(title)
        tab.get_by_label("Wymagane punkty", exact=True).last.fill(points)
        tab.get_by_role("group", name="Region łowcy").last.get_by_label("Polska").check()
    page.follow("Nazwa i termin")
    page.fill("Ostatni dzień na logi nasłuchowców", "2026-03-30")
    page.fill("Opis (Polski)", "W 2026 roku mija 69 lat. " + "Syrena & spółka #1. " * 200)  # too long for a link
    page.follow("Wygląd dyplomu")
    tab.locator("[type=file]").set_input_files(picture)
    page.drag("Znak", 0, -10)
    page.fill("Pierwszy dzień", "2026-03-30")


def activators_are_invited(stage):
    stage.now = "2026-03-12T10:00"
    lines = [f"zaproś {call} {address_of(call)}{' niemiecki' * (call == ONLINE)}" for call in INVITED]
    stage.decide(outlook(ORGANISER, text="\n".join(lines), reply_to=stage.welcome))
    letters = stage.collect("2026-03-13T07:00")
    assert set(letters) == {ORGANISER, *map(address_of, INVITED)}
    assert "DIE REGELN" in told(letters, ONLINE) and "Award 2" not in told(letters, ONLINE)
    stage.reply(ONLINE, f"Hallo,\nwavelog https://log.example.org/radio {Wavelog.TOKEN}\n73")


def a_day_passes(stage, day, publish=False):
    """Three stations keep their habits. Returns the letters of the next morning."""
    stage.reply(DAILY, files={f"{day} marca.adi": adi(made_by(DAILY, day, day))}, at=f"03-{day}T21:00")
    if day in (21, 29):
        logbook = made_by(WHOLE, last=day)
        if day == 21:
            logbook[logbook.index(MISCOPIED)] = MISCOPIED._replace(call="SP5YYQ")
        older = qso("SP7YYH", "2025-03-22 10:00", station=WHOLE) + qso("F5YYJ", "2026-01-05 10:00", station=WHOLE)
        files = {"Dziennik łączności.zip": zipped("cały.adi", adi(logbook) + older)}
        stage.reply(WHOLE, "cały dziennik", files, thunderbird, at=f"03-{day}T21:00", to=0)
    for each in made_by(ONLINE, day, day):
        stage.logbook.contacts[stage.logbook.add(each.call)] = each._asdict() | {"time": f"{each.time:%Y-%m-%d %H:%M}"}
    letters = stage.collect(f"2026-03-{day + 1}T07:00", publish)
    assert "Log został zapisany" in told(letters, DAILY) and f"- {ONLINE}: " in daily_in(letters)
    return letters


def the_first_logs_come(stage):
    trial = stage.logbook.add("SP0TEST", "2026-03-20 05:00", ONLINE)
    a_day_passes(stage, 20)

    del stage.logbook.contacts[trial]
    stage.reply(RESENT, files={"log.adi": adi(map(Contact.in_local_time, made_by(RESENT)))})
    assert f"- {ONLINE}: 1 łączność (usunięcie" in daily_in(a_day_passes(stage, 21))

    local = map(Contact.in_local_time, made_by(LOCAL))
    rows = [f"{each.time:%d.%m.%Y;%H:%M};{each.call};{each.band};{each.mode}" for each in local]
    table = "\n".join(["Data;Godzina;Znak;Pasmo;Emisja", *rows]).encode("cp1250")
    stage.mail(outlook(address_of(LOCAL), f"Syrena {LOCAL}", "Log w załączniku.", {"Zeszyt1.csv": table}))
    link = stage.github.server.attach("log.zip", zipped("log.adi", adi(made_by(FORM))))
    stage.now = "2026-03-22T19:00"
    stage.workflow("upload", "issues", form := stage.github.issue([link], FORM, "dk5zzd"))
    stage.decide()
    approval = re.search(r"/approve \w+", stage.github.replies()[-1])[0]
    stage.workflow("upload", "issue_comment", comment(form, "organiser", approval), publish=False)
    letters = a_day_passes(stage, 22)
    request, [thanks] = request_in(letters), letters[address_of(LOCAL)]
    assert all(fact in text_of(request) for fact in (address_of(LOCAL), f"Łączności: {len(rows)}."))
    assert (thanks["Auto-Submitted"], code_of(request) in thanks.as_string()) == ("auto-replied", False)

    stage.decide(outlook(ORGANISER, text="OK, dzięki", reply_to=request))
    lines = [f"{each.time:%d.%m.%Y %H:%M} {each.call.lower()} {each.band} {each.mode}" for each in made_by(TYPED)]
    stage.reply(TYPED, "\n".join(["Cześć,", *lines, "73, Jan"]), program=thunderbird)
    stage.reply(RESENT, "Przepraszam, tamten był w czasie lokalnym.", {"log.adi": adi(made_by(RESENT))})
    stage.mail(gmail(address_of(JOINS), "log", "Ja też nadaję!", {"log.adi": adi(made_by(JOINS))}))
    letters = a_day_passes(stage, 23)
    assert "przesuniętym o -1:00 h" in told(letters, RESENT)
    assert all(line in daily_in(letters) for line in (f"- {JOINS}, {address_of(JOINS)}", f"- {SILENT}: brak logu"))


def a_station_joins_and_a_hunter_complains(stage):
    page, tab = stage.page, stage.page.tab
    stage.open(f"event/{EVENT}/stations")
    tab.locator("textarea").first.fill(f"{tab.locator('textarea').first.input_value()} {JOINS}")
    page.follow("Ogłoszenia")
    page.press("+ Ogłoszenie")
    page.fill("Tekst (Polski)", f"Dołącza {JOINS}.")
    page.fill("Widoczne od", "2026-03-24")
    stage.save()
    assert f"Dołącza {JOINS}." in stage.text(f"events/{EVENT}/index.html")
    stage.github.secrets["AWARDSITE_MAIL_PASSWORD"] = NEW_PASSWORD
    letters = a_day_passes(stage, 24)
    assert f"- {WHOLE}: ostatnia łączność 21 marca" in daily_in(letters)

    stage.decide(press(ORGANISER, request_in(letters), "ok"))
    stage.reply(MISNAMED, files={"log.adi": adi(made_by(MISNAMED), station="SP8KZZ")})
    complaint = f"Hello, I worked {DAILY} on 22 March at 18:00 UTC on 20m SSB, but I cannot find it.\n73 Bob W1YYF"
    stage.mail(gmail(address_of("W1YYF"), "Missing QSO", complaint))
    daily = daily_in(a_day_passes(stage, 25))
    assert "„Missing QSO”" in daily and "- SP8KZZ, " in daily

    stage.open(f"event/{EVENT}/corrections")
    menus = {"Aktywator": DAILY, "Pasmo": "20m", "Emisja": "SSB"}
    correct(page, "Dodaj brakującą łączność", menus, {"Znak": "w1yyf", "Czas (UTC)": "2026-03-22"}, FORGOTTEN.time)
    correct(page, "Przypisz log innemu aktywatorowi", {"Aktywator": MISNAMED}, {"Zapisano w logu jako": "SP8KZZ"})
    correct(page, "Przesuń log prowadzony w czasie lokalnym", {"Aktywator": LOCAL}, {"Ile godzin dodać, np. -2": "-1"})
    page.follow("Dyplomy")
    tab.get_by_label("Wymagane punkty:").first.fill("60")
    assert "Nowo zdobyte dyplomy: 2 (" in stage.save()
    assert "Log został zapisany" in told(a_day_passes(stage, 26), MISNAMED)


def correct(page, what, menus, fields, time=None):
    page.tab.get_by_label("Co zrobić").select_option(label=what)
    for label, value in menus.items():
        page.tab.get_by_role("combobox", name=label).select_option(value)
    for label, value in (fields | {"Powód": "Aktywator to potwierdził."}).items():
        page.fill(label, value)
    if time:
        page.tab.locator("[type=time]").fill(f"{time:%H:%M}")
    page.press("Dodaj poprawkę")


def listeners_apply_and_the_event_ends(stage):
    private = gmail(address_of(PRIVATE), "mój log", "Cześć!", {"log.adi": adi(made_by(PRIVATE))})
    stage.decide(gmail(ORGANISER, f"Fwd: mój log {code_of(stage.welcome)}", files={"mój log.eml": private}))
    stage.mail(thunderbird(address_of(LISTENER), f"SYRENA {LISTENER}", heard(LISTENER)))
    files, name = {"log.adi": qso("SP0BAD", "2026-03-27 10:00", station=WHOLE)}, {"From": address_of(WHOLE)}
    stage.mail(gmail("forger@private.example", f"Re: Log {WHOLE}", "zastąp", files, headers=name))
    letters = a_day_passes(stage, 27)
    assert "bez Twojego kodu" in told(letters, WHOLE)

    stage.decide(gmail(ORGANISER, text="tak", reply_to=request_in(letters)))
    stage.reply(WHOLE, "Nie", program=thunderbird)
    assert told(a_day_passes(stage, 28), LISTENER).count("- Potwierdzono, 10 punktów") == len(HEARD[LISTENER])

    stage.mail(gmail(address_of(SCANNER), f"Syrena SWL {SCANNER}", "Skan w załączniku.", {"skan.pdf": b"%PDF-1.4"}))
    letters = a_day_passes(stage, 29, publish=True)
    assert "SP5YYQ 2m FM → 2026-03-21 18:00 SP5YYA" in told(letters, WHOLE)
    assert "Termin wysłania logu to 12 kwietnia 2026" in told(letters, SILENT)
    assert f"Nie mamy adresu do: {FORM}." in daily_in(letters)
    [diploma] = letters[address_of(LISTENER)][0].iter_attachments()  # in the very run that has numbered it
    assert LISTENER in first_page_of(diploma.get_content()).get_textpage().get_text_range()
    assert "wstępne" in stage.text(f"events/{EVENT}/ranking.html")


def the_last_logs_come(stage):
    stage.reply(REMINDED, "Zapomniałem!", {"log.adi": adi(made_by(REMINDED))}, outlook)
    stage.reply(SCANNER, heard(SCANNER), at="03-31T18:00")
    files = {"swl.txt": heard(LATE_LISTENER)}
    stage.mail(outlook(address_of(LATE_LISTENER), f"Syrena SWL {LATE_LISTENER}", files=files), at="03-31T00:10")
    letters = stage.collect("2026-04-01T07:00")
    assert address_of(SILENT) not in letters
    scanned, late = (to_organiser(letters, f"Zatwierdzić log {call}") for call in (SCANNER, LATE_LISTENER))
    assert ["po terminie" in text_of(each) for each in (scanned, late)] == [False, True]
    stage.decide(gmail(ORGANISER, text="ok", reply_to=scanned))

    letters = stage.collect("2026-04-10T07:00")
    assert "Dyplom dla" not in told(letters, SCANNER), "it has no number yet"
    first, last = stage.letters[address_of(SILENT)][-2:]
    assert (last["Subject"].startswith("Ostatnie przypomnienie"), code_of(last)) == (True, code_of(first))
    assert address_of(REMINDED) not in letters and "Przypomnij o logu we własnym zakresie" in daily_in(letters)
    stage.decide(gmail(ORGANISER, unquote(re.search(r"subject=(ok\S+)", daily_in(letters))[1])))

    stage.reply(LAST, files={"log.adi": adi(made_by(LAST))}, at="04-12T23:50")
    letters = stage.collect("2026-04-13T07:00", publish=True)
    assert "came after the deadline" in told(letters, LATE_LISTENER)
    diplomas = [letter["To"] for letter in stage.smtp.letters if letter["Subject"].startswith("Dyplom dla")]
    assert diplomas == [address_of(LISTENER), address_of(SCANNER)]


def the_results_are_right(stage):
    points = {call: points_of(each for each in CONTACTS if each.call == call) for call in REGIONS}
    points |= {LISTENER: points_of(HEARD[LISTENER]), SCANNER: points_of(HEARD[SCANNER]), LATE_LISTENER: 0}
    diplomas = [f"{award} {call}" for call in points for award in diplomas_for(points[call], REGIONS.get(call, "PL"))]
    assert {row["callsign"]: int(row["points"]) for row in stage.seen.rows("results", EVENT)} == points
    assert sorted(stage.seen.cells("diplomas", "award callsign", EVENT)) == sorted(diplomas)
    assert stage.seen.cells("results", "callsign points", "syrena-2025") == ["SP5YYA 250", "DL1YYD 90", "SP7YYH 20"]
    assert "wstępne" not in stage.text(f"events/{EVENT}/ranking.html")
    diploma = first_page_of((stage.seen.output / f"diplomas/{EVENT}/main/W1YYF.pdf").read_bytes())
    assert diploma.render(scale=0.2).to_pil().getpixel((3, 3))[:3] == pytest.approx((0xE8, 0xDC, 0xC0), abs=4)


def the_site_is_updated_and_the_event_repeated(stage):
    numbers = stage.seen.rows("diplomas", EVENT)
    Upstream(stage.github.folder / "makers/awardsite").release("10.0.0")
    stage.now = "2026-11-02T10:00"
    stage.decide()
    stage.workflow("update", payload={"inputs": {}}, publish=False)
    assert '"10.0.0"' in stage.github.file(RECORD)

    stage.now, page = "2027-02-20T10:00", stage.page
    stage.open()
    page.follow("Nowa akcja")
    page.follow("Syrena 2026")
    page.press("Dalej")
    expect(page.tab.get_by_text("Tu nadal jest rok 2026")).to_have_count(2)
    page.fill("Tytuł (Polski)", "Syrena 2027")
    page.fill("Opis (Polski)", "W 2027 roku mija 70 lat.")
    stage.save()
    assert "do 12 kwietnia 2027" in stage.text("events/syrena-2027/rules.html")
    assert stage.seen.rows("diplomas", EVENT) == numbers

    # Last year's code still works, and a whole logbook leaves last year alone.
    logbook = qso("SP0BAD", "2026-03-27 10:00", station=WHOLE) + qso("SP5YYA", "2027-03-20 10:00", station=WHOLE)
    stage.now, before = "2027-03-20T12:00", stage.github.files(f"logs/{EVENT}")
    stage.reply(WHOLE, files={"cały.adi": logbook})
    assert "Syrena 2027\nŁączności: 1. Nowe: 1." in told(stage.collect("2027-03-21T07:00"), WHOLE)
    assert stage.github.files(f"logs/{EVENT}") == before


def nothing_private_is_public(stage):
    github, stored = stage.github, ("events", "logs", "site.toml", ".sources.json")
    public = git(github.bare, "log", "--patch", "--format=fuller", "main", "--", *stored)
    public += "".join(data.decode(errors="replace") for data in snapshot(stage.seen.output).values())
    public += stage.printed + "".join(each["body"] for each in github.server.comments.values())
    codes = {code_of(letter) for letter in stage.smtp.letters if "[" in letter["Subject"]}
    for secret in ("private.example", "Kowalski", "Zofia", "cały.adi", PASSWORD, NEW_PASSWORD, Wavelog.TOKEN, *codes):
        assert secret not in public
    assert (git(github.site, "status", "--porcelain"), git(github.site, "worktree", "list").count("\n")) == ("", 0)
