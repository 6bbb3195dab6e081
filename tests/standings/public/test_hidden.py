"""A hidden callsign is scored like anyone, and is in no file of the site, whatever the logs."""

import io
import os
import random

import pypdfium2
import pytest

from tests.sites import EVENT, SITE, qso, snapshot
from tests.standings.numbering.repository import LEDGER, earns

HIDDEN = ["DL1ZZH", "SP0ZZQ", "NL-7777"]
RULES = EVENT + '[[awards]]\nid = "top"\ntitle = "Winner"\ntop = 1\n[diplomas]\ncards = true\n'
RULES += '[results]\nfinal = 2025-04-25\n[[awards]]\nid = "crew"\ntitle = "Crew"\nfor = "operators"\n'
LEFT_OUT = ["OZ1ZZH", "OZ2ZZH"]
ROW = '[[points]]\nstations = ["danish", "!OZ2ZZH"]\nsigned = ["!OZ2ZZH/P"]\nvalue = 1\n'
LEAVING_OUT = RULES.replace("[[points]]", f'danish = ["OZ*", "!OZ1ZZH"]\n{ROW}[[points]]')
SPELLINGS = [
    "{}",
    "{}",
    "{}",
    "{}/P",
    "OK/{}",
    "<{}>",
    "{}-7",
    "{}QRP",
    "{}59",
    "{}/F1ZZA",
    "F1ZZAB/{}",
    "{}?",
    "{} op",
]
OTHERS = ["SP5ZZA", "OK1ZZC", "SQ8ZZA", "SQ8ZZB", "SQ8ZZX"]
FIELDS = ["mode", "submode", "band", "freq", "station", "operator", "comment", "rst_sent", "qso_date", "prop_mode"]


def random_logs(site, dice):
    def hidden():
        text = dice.choice(SPELLINGS).format(dice.choice(HIDDEN))
        text = text.replace("777759", "7777")  # that would be another listener
        return dice.choice([text, text, text.lower(), text.replace("0", "Ø")])

    def call():
        return hidden() if dice.random() < 0.5 else dice.choice(OTHERS)

    def name():
        return hidden().translate(str.maketrans("/<>?", "_()_"))

    def minute():
        return f"2025-04-{dice.choice([11, 12, 12, 13, 25])} 10:0{dice.randrange(2)}"

    site.log(*(earns(call, 14) for call in (*HIDDEN[:2], "SP5ZZA")))
    for field in FIELDS:
        records = [qso(call(), minute()) for _ in range(8)] + [qso(call(), minute(), **{field: hidden()}) for _ in "ab"]
        site.log(*records, name=dice.choice(["{}.adi", "{}/log.adi", "from {}log.adi"]).format(name()))
    site.write(f"logs/voyage/{name()}.csv", f"{hidden()},{hidden()}\n{hidden()},1\n")
    site.write(f"logs/voyage/{name()}.pdf", "%PDF-1.4")
    for listener in ("NL-555", "SP9-1234", "NL-7777", "DL1ZZH", f"DE1ZZZ heard {name()}", f"F-99904/{name()}"):
        lines = [
            ",".join([*minute().split(), call(), call(), "40m", dice.choice(["SSB", "SSB", "SSB", hidden()])])
            for _ in range(15)
        ]
        site.write(f"logs/voyage/swl/{listener}.csv", "\n".join(["date,time,heard,working,band,mode", *lines]))
    corrections = [
        f'[[callsign]]\nlogged = "DL1ZZH"\ncorrect = "OK1ZZC"\ntime = 2025-04-12\nreason = "Logged as {hidden()}"',
        f'[[strike]]\ncallsign = "SP5ZZA"\ntime = 2025-04-13\nreason = {{ en = "By {hidden()}", pl = "{hidden()}" }}',
        f'[[region]]\ncallsign = "SP5ZZA"\nregion = "EU"\nreason = "Lives with {hidden()}."',
    ]
    site.write("events/voyage/corrections.toml", "\n".join(corrections))


def readable(name, content):
    if name.endswith(".pdf"):
        with pypdfium2.PdfDocument(io.BytesIO(content)) as pdf:
            content += "".join(page.get_textpage().get_text_range() for page in pdf).encode()
    return f"{name}\n{content.decode(errors='replace')}".upper().replace("Ø", "0")


@pytest.mark.parametrize("seed", range(int(os.environ.get("RANDOM_SITES", 3))))
def test_a_hidden_callsign_is_in_no_file(site, seed):
    site.write("site.toml", f"{SITE}hidden = {HIDDEN + LEFT_OUT}\n")
    site.event(LEAVING_OUT)
    random_logs(site, random.Random(seed))
    site.build()
    assert "DL1ZZH" in (site.root / LEDGER).read_text() or "SP0ZZQ" in (site.root / LEDGER).read_text()
    files = {name: readable(name, content) for name, content in snapshot(site.output).items()}
    assert any("SP5ZZA" in text for name, text in files.items() if name.startswith("cards/"))
    leaks = [
        (name, text[max(text.index(call) - 60, 0) :][:100])
        for name, text in files.items()
        for call in HIDDEN + LEFT_OUT
        if call in text
    ]
    assert leaks == []
    assert "OZ (EXCEPT [HIDDEN CALLSIGN])" in files["en/events/voyage/rules.html"]


def test_the_winner_keeps_place_and_number_and_can_be_sent_the_files(site):
    site.write("site.toml", SITE + 'hidden = ["DL1ZZ"]\n')
    site.event(RULES.partition('[[awards]]\nid = "crew"')[0])
    site.log(earns("DL1ZZ", 13), qso("DL1ZZ", band="80m"), earns("DL1ZZA/P", 14))
    site.build("--strict")
    assert site.cells("results", "rank callsign") == ["2 DL1ZZA"]
    assert site.cells("contacts", "signed") == ["DL1ZZA/P"] * 2
    assert site.cells("diplomas", "award number callsign") == ["main 2 DL1ZZA"]
    assert "rank 1" in site.run("explain", "DL1ZZ").stdout
    assert site.run("export", "DL1ZZ").stdout.startswith("Wrote 2 PDF files")
    assert site.run("export", "DL1ZZ", "--cards").stdout.startswith("Wrote 1 PDF file")


def test_a_story_that_names_a_hidden_callsign_is_warned_of(site):
    site.write("site.toml", SITE + 'hidden = ["DL1ZZH"]\n')
    site.write("events/voyage/about.en.md", "The voyage.\n\nThanks to dl1zzh!\n")
    assert "about.en.md:3: warning: this text names a hidden callsign" in site.run("check").stderr


def test_so_is_a_title_or_a_note(site):
    site.write("site.toml", SITE + 'hidden = ["DL1ZZH"]\n')
    site.event(EVENT.replace('"Award"', '"DL1ZZH Cup"') + '[station_notes]\nSP2ZZC = { en = "op. DL1ZZH" }\n')
    said = site.run("check").stderr
    assert [line.split(":")[1] for line in said.splitlines() if "names a hidden callsign" in line] == ["14", "17"]


def test_the_problems_of_logs_are_published_translated_and_without_what_is_private(site):
    site.write("site.toml", (site.root / "site.toml").read_text() + 'hidden = ["Q1ZZH"]\n')
    site.log(qso("Q1ZZH"), qso("Erika"), qso("DL1ZZA", band="77x"), qso("DL1ZZA", station="OK1ZZP"))
    site.write("logs/voyage/SQ8ZZA.csv", "Call,Date,Time,Band,Mode\nDL1ZZA,1961-13-45,12:00,40m,SSB\n")
    private = ["Q1ZZH", "ERIKA", "77X", "OK1ZZP", "1961-13-45"]
    said = site.build().stderr.upper()
    assert [word for word in private if word not in said] == []
    names = ["en/events/voyage/logs.html", "pl/events/voyage/logs.html", "assets/manage/data.js"]
    english, polish, organisers = ((site.output / name).read_text("utf-8") for name in names)
    assert [word for word in private if word in (english + polish + organisers).upper()] == []
    assert "… is not a station of this event" in english and "ask the organiser to add the station" in english
    assert "poproś organizatora o jej dopisanie" in polish and '<span lang="en">' not in polish
    assert "if it is a station, add it under" in organisers and "corrections.toml" not in english
