"""Tables of results as people keep them."""

import io
from datetime import datetime

import pytest
from openpyxl import Workbook

from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.standings.given.importing import results_file
from site_builder.standings.given.reader import LARGEST_TABLE, read_results
from site_builder.standings.given.values import number_order
from site_builder.support.terminal_text import format_value
from tests.sites import SiteFolder

DATES = 'title = "Old"\nstart = 2024-05-09\nend = 2024-05-17\n'
ONE = DATES + '[[awards]]\nid = "main"\ntitle = "Award"\n'
TWO = DATES + '[[awards]]\nid = "gold"\ntitle = { en = "Gold award", pl = "Dyplom złoty" }\n'
TWO += '[[awards]]\nid = "cw"\ntitle = "Telegraphy"\n'


@pytest.fixture(scope="module")
def events(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    for name, text in {"one": ONE, "two": TWO}.items():
        site.event(text, name)
        site.write(f"events/{name}/results.csv", "callsign\n")
    return load_site(site.root, Problems()).event


def read(table, event):
    """Gives the filled values of each row, a place as #1, and then each problem as its kind and line."""
    problems = Problems()
    rows = read_results(table.encode() if isinstance(table, str) else table, "t", event, problems).rows
    shown = [
        " ".join(filter(None, map(format_value, (*row[:4], row.place and f"#{row.place}", row.issued_on))))
        + (" swl" if row.kind == "swl" else "")
        for row in rows
    ]
    found = [f"{problem.kind.removeprefix('results_')}:{problem.line}" for problem in problems]
    return " | ".join(found if problems.count("error") else shown + found)


@pytest.mark.parametrize(
    ("headings", "encoding"),
    [
        ("Rank;Call sign;Name;Total points;Award No.;Date issued", "utf-8-sig"),
        ("Miejsce;Znak wywoławczy;Imię;Liczba punktów;Nr dyplomu;Data wydania", "cp1250"),
        ("Platz;Rufzeichen;Name;Gesamtpunkte;Diplom-Nr.;Ausstellungsdatum", "cp1252"),
        ("Rang;Call;Name;Punkte;Urkundennummer;Datum", "utf-16"),
        ("Classement;Indicatif;Prénom;Points;N° du diplôme;Date de délivrance", "cp1252"),
        ("Puesto;Indicativo;Nombre;Puntuación;Nº de diploma;Fecha de emisión", "cp1252"),
        ("Posizione;Nominativo;Nome;Punteggio;Numero diploma;Data di rilascio", "utf-8"),
        ("Місце;Позивний;Ім'я;Бали;№ диплома;Дата видачі", "utf-8"),
        ("Місце;Позивний;Ім'я;Бали;Номер диплома;Дата видачі", "cp1251"),
        ("Miejsce / Place;Znak / Call;QTH;Punkty (max. 100);Dyplom;Data", "utf-8"),
    ],
)
def test_headings_in_each_language(events, headings, encoding):
    table = f"SP2ZZC, 2024\r\n\r\n{headings}\r\n1.;dl/sp9zzd/p;Jan;12,5;3/2024;31.05.2024\r\n;;;;;\r\n"
    assert read(table.encode(encoding), events("one")) == "SP9ZZD main 3/2024 12.5 #1 2024-05-31"


ONE_AWARD = {
    "Lp.;Znak;Punkty\n1;G4ZZC;9\n2;F5ZZE;9\n3;;\n;Razem;18": "G4ZZC 9 | F5ZZE 9",
    "Call,Points\nG4ZZC,9\nF5ZZE,8\n,17": "G4ZZC 9 | F5ZZE 8",
    "Call,Points\nG4ZZC,9\n,5": "callsign_missing:3",
    "No.,Call,Points\n1,G4ZZC,9\n2,F5ZZE,8": "G4ZZC 9 | F5ZZE 8 | column_counts_rows:1",
    "No.,Call,Points\n2,G4ZZC,9\n1,F5ZZE,8": "G4ZZC main 2 9 | F5ZZE main 1 8",
    "Nr,Znak\n1,G4ZZC\n2,F5ZZE": "G4ZZC main 1 | F5ZZE main 2",
    "#,Call,Diploma\n1,G4ZZC,A-7\n2,F5ZZE,-": "G4ZZC main A-7 | F5ZZE",
    "Call,Diploma\nG4ZZC,tak\nF5ZZE,nie": "G4ZZC main | F5ZZE",
    "Call,Diploma,Number\nG4ZZC,yes,007\nF5ZZE,no,": "G4ZZC main 007 | F5ZZE",
    "Call,Number\nG4ZZC,007\nF5ZZE,7": "number_twice:3",
    "Call,Award\nG4ZZC,Silver": "award_unknown:2",
    "Call;Points\nG4ZZC;1 250\nF5ZZE;1.250\nG4ZZD;7,5 pkt": "G4ZZC 1250 | F5ZZE 1250 | G4ZZD 7.5",
    "Call;Points\nG4ZZC;1,250\nF5ZZE;7,5": "G4ZZC 1.25 | F5ZZE 7.5",
    "Call;Points\nG4ZZC;1,250\nF5ZZE;7": "points_unclear:2",
    "Call,Points\nG4ZZC,7,5\nF5ZZE,many": "row_too_long:2 | points_unreadable:3",
    "Call,Points CW,Points SSB,Total\nG4ZZC,1,2,3": "G4ZZC 3",
    "Call,Points CW,Points SSB\nG4ZZC,1,2": "columns_alike:1",
    "Call,Points,Call,Points\nG4ZZC,1,F5ZZE,2": "columns_alike:1",
    "Place,Call,Points\nI,G4ZZC,9\n2-3,F5ZZE,8\n,G4ZZD,8\n-,G4ZZE,8": "G4ZZC 9 #1 | F5ZZE 8 #2 | G4ZZD 8 #2 | G4ZZE 8",
    "Place,Call\nbest,G4ZZC": "place_unreadable:2",
    "Call,Points\nSPZZD,9\nG4ZZC F5ZZE,9": "callsign_unreadable:2",
    "Call,Points\nSPZZD,": "callsign_unreadable:2",
    "Call,Points\nG4ZZC,9\nG4ZZC/P,4": "G4ZZC 9 | G4ZZC 4 | callsign_twice:3",
    "Call,Points\nG4ZZC,9\nMade by Anna": "G4ZZC 9 | line_left_out:3",
    "Call\nSP9-1234-KA\nNL 1234\nDE1ZZZ (SWL)\nSP5SWL": "SP9-1234-KA swl | NL-1234 swl | DE1ZZZ swl | SP5SWL",
    "Call,Points\nG4ZZC,9\nListeners\nPoints,Call\n4,DE1ZZZ": "G4ZZC 9 | DE1ZZZ 4 swl",
    "Call,Category\nG4ZZC,EU\nDE1ZZZ,SWL": "G4ZZC | DE1ZZZ swl",
    "Call;Number\nG4ZZC;mar.24\nF5ZZE;13/2024": "G4ZZC main 3/2024 | F5ZZE main 13/2024 | number_was_date:2",
    "Call;Number\nG4ZZC;01.03.2024\nF5ZZE;13/24": "G4ZZC main 3/24 | F5ZZE main 13/24 | number_was_date:2",
    "Call;Number\nG4ZZC;45352\nF5ZZE;13/2024": "G4ZZC main 3/2024 | F5ZZE main 13/2024 | number_was_date:2",
    "Call;Number\nG4ZZC;Mar-24": "G4ZZC main 3/2024 | number_was_date:2",
    "Call;Number\nG4ZZC;2026-03-24": "number_is_date:2",
    "Call;Number\nG4ZZC;24-Mar\nF5ZZE;13/24": "number_is_date:2",
    "Call;Number\nG4ZZC;1/05/2024\nF5ZZE;2/05/2024": "G4ZZC main 1/05/2024 | F5ZZE main 2/05/2024",
    "Call;Number\nG4ZZC;#REF!": "number_unreadable:2",
    "Call;Number;Date\nG4ZZC;1;06/07/2024": "date_unreadable:2",
    "Call;Number;Date\nG4ZZC;1;06/07/2024\nF5ZZE;2;6/30/2024": "G4ZZC main 1 2024-06-07 | F5ZZE main 2 2024-06-30",
    "Call,Number\nG4ZZC,12.0\nF5ZZE,NaN": "G4ZZC main 12 | F5ZZE",
    "Call of the sea\nMay\nNr SWL,Points\nDE1ZZZ,４": "DE1ZZZ 4 swl",
    "Call,Silver award\nG4ZZC,1": "G4ZZC | column_unknown:1",
    "G4ZZC,9": "without_headings:1",
    "": "without_headings:1",
    "%PDF-1.7": "not_a_table:1",
}
TWO_AWARDS = {
    "Call,Gold,Nr CW\nG4ZZC,1/24,1/24\nF5ZZE,,x\nG4ZZD,,": "G4ZZC gold 1/24 | G4ZZC cw 1/24 | F5ZZE cw | G4ZZD",
    "Call,Gold,CW\nG4ZZC,1,0\nF5ZZE,1,1": "G4ZZC gold | F5ZZE gold | F5ZZE cw",
    "Call,Diplomas,\n,Gold,CW\nG4ZZC,4,5": "G4ZZC gold 4 | G4ZZC cw 5",
    "Znak;Dyplom;Nr\nG4ZZC;złoty;1\nG4ZZC;Telegraphy;1": "G4ZZC gold 1 | G4ZZC cw 1",
    "Call;Awards\nG4ZZC;Gold, CW": "G4ZZC gold | G4ZZC cw",
    "Gold award\nCall,Number\nG4ZZC,1\nTelegraphy\nF5ZZE,1": "G4ZZC gold 1 | F5ZZE cw 1",
    "Call,Number\nG4ZZC,1": "award_unclear:2",
    "Call;Awards;Number\nG4ZZC;Gold, CW;1": "award_unclear:2",
}
CASES = [(event, *case) for event, cases in (("one", ONE_AWARD), ("two", TWO_AWARDS)) for case in cases.items()]


@pytest.mark.parametrize(("event", "table", "expected"), CASES)
def test_a_table_is_read_or_its_line_is_named(events, event, table, expected):
    assert read(table, events(event)) == expected


@pytest.mark.parametrize(
    ("event", "table"),
    [
        *((event, table) for event, table, expected in CASES if ":" not in expected),
        ("one", "Call;Points;Number\nG4ZZC;0,125;=1+1\nF5ZZE;1,125;'a"),
    ],
)
def test_the_written_file_says_what_the_table_said(events, event, table):
    given = read_results(table.encode(), "t", events(event), problems := Problems())
    written = results_file(given, "t", events(event), datetime(2025, 1, 1), problems)
    assert read(written, events(event)) == read(table, events(event))
    assert b",=" not in written


def test_a_workbook_with_a_sheet_for_each_award(events):
    book = Workbook()
    book.active.append(["Notes"])
    for name, row in {"Gold": ["G4ZZC", 1.125, datetime(2024, 3, 1)], "CW": ["F5ZZE", 7, 12]}.items():
        sheet = book.create_sheet(name)
        for cells in (["Results"], [], [None, "Call", "Points", "Diploma no."], [None, *row]):
            sheet.append(cells)
    book.save(file := io.BytesIO())
    expected = "G4ZZC gold 3/2024 1.125 | F5ZZE cw 12 7 | without_headings:1 | number_was_date:4"
    assert read(file.getvalue(), events("two")) == expected


def test_a_table_past_the_limit_is_refused(events):
    assert read(b"x" * (LARGEST_TABLE + 1), events("one")) == "too_large:1"


def test_numbers_stand_in_the_order_in_which_people_count():
    numbers = ["9", "10", "A-2", "2/2024", "10/2024", "1/2025", ""]
    assert sorted(numbers[1::2] + numbers[::2], key=number_order) == numbers
