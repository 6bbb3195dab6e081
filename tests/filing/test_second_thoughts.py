"""Logs that come again with a mark or under another name, and lines with more words than they need."""

import pytest

from site_builder.logs.tabular.headings import columns_of
from tests.filing.test_add import run_add
from tests.sites import qso, snapshot

CABRILLO = "START-OF-LOG: 3.0\n{}: 7100 PH 2025-04-12 1000 SQ8ZZA 59 DL1ZZA 59\nEND-OF-LOG:\n"
OTHER = qso("G4ZZC", "2025-04-12 11:00")
MARKED = {
    "claims it": (CABRILLO.format("QSO"), CABRILLO.format("X-QSO")),
    "marks it as completed": (qso("DL1ZZA", qso_complete="Y"), qso("DL1ZZA", qso_complete="N")),
}
WORDS = [
    "FT991A SQ8ZZA F4ZZC",
    "FT991A F4ZZC SQ8ZZA",
    "SQ8ZZA FT991A F4ZZC",
    "F4ZZC FT991A SQ8ZZA",
    "DE1ZZZ SQ8ZZA F4ZZC",
    "DE1ZZZ FT991A F4ZZC IC7300A SQ8ZZA",
]
CELLS = [
    "FT991A SQ8ZZA,F4ZZC",
    "FT991A,SQ8ZZA F4ZZC",
    "SQ8ZZA,FT991A F4ZZC",
    "FT991A SQ8ZZA F4ZZC,",
    "DE1ZZZ SQ8ZZA,FT991A F4ZZC",
]


def add(site, name, text, *options):
    result = run_add(site, site.write(f"sent/{name}", text), *options)
    assert result.exit_code == 0, result.output
    return result.output


def query(site, sql):
    result = site.run("sql", sql)
    assert result.exit_code == 0, result.output
    return result.stdout.splitlines()[1:]


@pytest.mark.parametrize("added", [False, True])
def test_any_two_words_of_a_listeners_line_may_be_its_calls(site, added):
    hours = range(10, 10 + len(WORDS) + len(CELLS))
    site.log(*(qso("F4ZZC", f"2025-04-12 {hour}:00") for hour in hours), qso("G4ZZC", "2025-04-13 10:00"))
    jotted = "".join(f"2025-04-12 {hour}:00 40m SSB {words}\n" for hour, words in enumerate(WORDS, 10))
    jotted += "2025-04-13 10:00 40m SSB SQ8ZZB SQ8ZZA G4ZZC\n"  # its own station has not logged it
    table = "Date,Time,Band,Mode,Heard,Working\n"
    table += "".join(f"2025-04-12,{hour}:00,40m,SSB,{cells}\n" for hour, cells in enumerate(CELLS, 10 + len(WORDS)))
    for name, text in (("lines.txt", jotted), ("table.csv", table)):
        if added:
            add(site, name, text, "--listener", "DE1ZZZ")
        else:
            site.write(f"logs/voyage/swl/DE1ZZZ/{name}", text)
    lines = query(site, "select station, coalesce(refusal, other) from heard_contacts order by time")
    assert lines == ["SQ8ZZA,F4ZZC"] * len(hours) + ["SQ8ZZB,not_in_log"]


@pytest.mark.parametrize("advice", ["--replace", "[[strike]]"])
@pytest.mark.parametrize("reason", MARKED)
def test_the_advice_for_a_contact_that_was_marked_later_takes_it_out(site, reason, advice):
    counting = "select callsign from logged_contacts where not struck"
    plain, marked = MARKED[reason]
    site.write("logs/voyage/first.log", plain)
    said = add(site, "second.log", marked)
    assert f"unless another copy {reason}" in said
    assert advice in said
    assert query(site, counting) == ["DL1ZZA"]
    if advice == "--replace":
        add(site, "second.log", OTHER, "--replace")
    else:
        site.write("events/voyage/corrections.toml", '[[strike]]\ncallsign = "DL1ZZA"\nreason = "Not completed"\n')
    assert "DL1ZZA" not in query(site, counting)


@pytest.mark.parametrize("corrected_first", [False, True])
@pytest.mark.parametrize(
    ("correction", "expected"),
    [('[[shift]]\nstation = "SQ8ZZA"\nhours = -2', "SQ8ZZA,8"), ('[[credit]]\nstation = "SQ8ZZB"', "SQ8ZZB,10")],
)
def test_an_upload_with_nothing_new_is_found_by_its_name(site, correction, expected, corrected_first):
    steps = [
        lambda: add(site, "again.adi", qso("DL1ZZA")),
        lambda: site.write("events/voyage/corrections.toml", f'{correction}\nlog = "again.adi"\nreason = "A slip"\n'),
    ]
    add(site, "first.adi", qso("DL1ZZA"))
    for step in reversed(steps) if corrected_first else steps:
        step()
    assert query(site, "select station, hour(time) from logged_contacts") == [expected]
    stored = snapshot(site.root / "logs")
    for name in ("again.adi", "first.adi"):
        add(site, name, qso("DL1ZZA"))
        assert snapshot(site.root / "logs") == stored


@pytest.mark.parametrize("pattern", ["Op{}", "OP_{}", "op {}", "Operating {}", "Tx{}", "Rig{}", "Contact{}", "{}Name"])
def test_a_word_that_adds_nothing_does_not_hide_a_heading(pattern):
    headings = ["Call", *(pattern.format(word) for word in ("Date", "Time", "Band", "Freq", "Mode")), "OpName"]
    assert columns_of(headings) == {"call": 0, "date": 1, "time": 2, "band": 3, "frequency": 4, "mode": 5}
    assert columns_of([*headings, "Mode"])["mode"] == 7
