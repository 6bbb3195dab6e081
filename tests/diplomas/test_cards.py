from tests.diplomas.pdfs import page_count, text_of, texts_of
from tests.sites import EVENT, SITE, qso

CARDS = EVENT + "[diplomas]\ncards = true\n"


def pages_of(site, call):
    path = site.output / f"cards/voyage/{call}.pdf"
    assert all(texts_of(path))
    return [text_of(path, page) for page in range(page_count(path))]


def test_cards_are_optional(site):
    site.log(qso("SP5ZZA"))
    site.build()
    assert not (site.output / "cards").exists()


def test_each_station_confirms_its_valid_contacts(site):
    site.event(CARDS.replace("[[points]]", '[contacts]\nbands = ["HF"]\n[[points]]'))
    repeats = [qso("SP5ZZA", f"2025-04-13 11:0{minute}") for minute in range(6)]
    club = qso("SP5ZZA/P", "2025-04-14 18:30", "20m", "CW", "SP2ZZC")
    site.log(*repeats, club, qso("SP5ZZA", band="2m"), qso("SP5ZZB", band="2m"), qso("SP5ZZC", mode="無線"))
    site.build()
    first, second, third = pages_of(site, "SP5ZZA")
    assert {"SP2ZZC", "SP5ZZA/P", "2025-04-14", "18:30", "20m", "CW"} <= set(first.split())
    assert (second.count("40m"), third.count("40m"), "SQ8ZZA" in third, "11:05" in third) == (5, 1, True, True)
    assert "2m" not in (second + third).split()
    assert sorted(path.stem for path in (site.output / "cards/voyage").iterdir()) == ["SP5ZZA", "SP5ZZC"]


def test_cards_keep_hidden_times_and_hunters_to_themselves(site):
    site.write("site.toml", SITE + 'hidden = ["SP5ZZB"]\n')
    site.event('hide_times = true\ntimezone = "Europe/Warsaw"\n' + CARDS)
    site.log(qso("SP5ZZA", "2025-04-12 23:17"), qso("SP5ZZB", "2025-04-12 23:20"))
    heard = "2025-04-12,23:17,40m,SSB,SQ8ZZA,SP5ZZA\n2025-04-12,23:20,40m,SSB,SQ8ZZA,SP5ZZB\n"
    site.write("logs/voyage/swl/SP9-1234.csv", "date,time,band,mode,station,worked\n" + heard)
    site.build()
    [hunter], [listener] = pages_of(site, "SP5ZZA"), pages_of(site, "SP9-1234")
    assert "2025-04-13" in hunter
    assert ":" not in hunter + listener
    assert "Confirming the reports of" in listener
    assert ("SP5ZZA" in listener, "SP5ZZB" in listener) == (True, False)
    assert not (site.output / "cards/voyage/SP5ZZB.pdf").exists()
