import json

import pytest

from tests.sites import EVENT, SITE, awardsite, qso

PATH = "events/voyage/event.toml"


def errors(site):
    result = site.run("check")
    assert result.exit_code == 1
    return result.stderr.splitlines()


def test_all_faults_of_all_files_come_in_one_run(site):
    site.write("site.toml", SITE + "size_budget = 5\n")
    site.event(
        'titel = "E"\nstart = 2025-04-12\nend = 2025-04-11\n[stations]\nmembers = ["SQ8ZZA"]\n'
        '[[points]]\nvalue = 1\n[[points]]\nstations = [\n  "SQ8ZZA",\n  "member",\n]\nvalue = 2\n'
        '[[awards]]\nid = "a"\ntitle = "A"\nregions = ["PLL"]\n'
    )
    site.write("events/voyage/corrections.toml", '[[strike]]\ncallsign = "SP5ZZA"\n')
    assert errors(site) == [
        "events/voyage/corrections.toml:1: error: 'reason' is missing; add it. The reason, which the hunter sees",
        f"{PATH}:1: error: unknown key 'titel'; did you mean 'title'?",
        f"{PATH}:3: error: 'end' (2025-04-11) is before 'start' (2025-04-12); swap them, or correct the date",
        f"{PATH}:11: error: there is no group or station 'member' under [stations]; did you mean 'members'?",
        f"{PATH}:17: error: there is no region 'PLL' in site.toml; did you mean 'PL'?",
        "site.toml:4: error: unknown key 'size_budget'; did you mean 'size_budget_mb'?",
    ]
    assert not site.output.exists()


@pytest.mark.parametrize(
    ("addition", "line", "words"),
    [
        ('[contacts]\nmodes = ["SBB"]', 2, "did you mean 'SSB'"),
        ('[contacts]\nbands = ["41m"]', 2, "'41m' is not a band"),
        ('[contacts]\nrepeat = ["days"]', 2, "did you mean 'day'"),
        ('[contacts]\nbands = "HF"', 2, "square brackets"),
        ("[factors]\nvalue = 2", 1, "[[factors]] with double brackets"),
        ("[contacts]\nbands = []", 2, "'bands' is empty"),
        ("[contacts]\nreports = 7", 2, "must be true or false"),
        ("[contacts]\nreports = True", 2, "in small letters"),
        ("[[points]]\nvalue = 0,5", 2, "with a point"),
        ("[[points]]\nvalue = -1", 2, "out of range"),
        ("[[points]]\nvalue = 0.33333", 2, "more than 4 decimal places"),
        ("[diplomas]\nuntil = 9999-12-31", 2, "the year 9999"),
        ("[diplomas]\nartwork = 'C:\\art.jpg'", 2, "outside this folder"),
        ("[[points]]\nvalue = nan", 2, "not a number"),
        ("[[points]]\nvalue = true", 2, "not a number"),
        ("[[points]]\nvalue = 1e40", 2, "out of range"),
        ("[diplomas]\nfrom = 12.05.2025", 2, "year first"),
        ("[diplomas]\nfrom = 2025-05-02\nuntil = 2025-05-01", 3, "is before 'from'"),
        ('[diplomas]\nartwork = "../../site.toml"', 2, "outside this folder"),
        ('[diplomas]\nartwork = "art.jpg"', 2, "no file 'art.jpg'"),
        ('timezone = "UTC"', 1, "move it to the top"),
        ("<<<<<<< HEAD", 1, "merge conflict"),
        ("[[awards]]\nid = “b”", 2, "straight quotes"),
        ('[[awards]]\nid = "../b"\ntitle = "B"', 2, "cannot be part of an address"),
        ('[[awards]]\nid = "MAIN"\ntitle = "B"', 2, "two awards have the id"),
        ('replaces = ["mian"]', 1, "no other award"),
        ('needs = [\n{ stations = ["club"] },\n{ any = [{ statoins = ["club"] }] }]', 3, "did you mean 'stations'"),
        ('needs = [{ distinct = "bands" }]', 1, "how many bands"),
        ('needs = [{ spell = "AB", letters = { A = "club", B = "SP2ZZC" } }]', 1, "gives both A and B"),
        ("points = 20", 1, "given twice"),
    ],
)
def test_a_fault_is_located_and_explained(site, addition, line, words):
    site.event(EVENT + addition + "\n")
    place = f"{PATH}:{EVENT.count(chr(10)) + line}: error: "
    assert [message for message in errors(site) if message.startswith(place) and words in message]


def test_a_wrong_time_zone_is_named_by_its_city(site):
    site.event('timezone = "Warsaw"\n' + EVENT)
    assert errors(site) == [f"{PATH}:1: error: there is no time zone 'Warsaw'; did you mean 'Europe/Warsaw'?"]


def test_lines_are_right_after_text_that_looks_like_toml(site):
    site.event(EVENT.replace('"Award"', '"""\n[[awards]]\nid = \'#\' \\""" """') + "[ swl ]\n'dead.line' = 1\n")
    assert errors(site) == [f"{PATH}:19: error: unknown key 'dead.line'; did you mean 'deadline'?"]


def test_files_from_notepad_and_a_title_of_two_lines_read_like_clean_ones(site):
    site.write("site.toml", SITE.replace("Club awards", "Club\\r\\nawards"))
    encodings = ["utf-8-sig", "utf-16", "utf-16-be"]
    for day, encoding in enumerate(encodings, 12):
        site.event(EVENT.replace("Rejs", "Żagle").replace("\n", "\r\n").encode(encoding), encoding)
        site.log(qso("SP5ZZA", f"2025-04-{day} 10:00"), event=encoding)
    site.build()
    for event in encodings:
        assert site.cells("results", "callsign points", event) == ["SP5ZZA 5"]
        assert "Żagle" in (site.output / f"pl/events/{event}/index.html").read_text("utf-8")
    assert "<title>Club awards</title>" in (site.output / "en/feed.xml").read_text("utf-8")


def test_a_legacy_code_page_is_not_guessed(site):
    site.event(EVENT.replace("Award", "Żagle").encode("cp1250"))
    [message] = errors(site)
    assert message.startswith(f"{PATH}:14: error: a letter here is not in UTF-8")


def test_loose_spelling_is_understood(site):
    site.event(
        EVENT.replace("2025-04-12", '"2025-04-12"').replace('["SP2ZZC"]', '["sp2zzc"]')
        + 'regions = ["pl"]\n[contacts]\nbands = ["hf"]\nmodes = ["usb", "NEW9"]\n'
        + 'new_modes = ["NEW9"]\nrepeat = ["Band"]\n'
    )
    site.log(qso("SP5ZZA", station="SP2ZZC"), qso("SP5ZZA", band="20m", mode="NEW9"), qso("SP5ZZA", band="2m"))
    site.build()
    assert site.cells("diplomas", "callsign points") == ["SP5ZZA 10"]


def test_files_that_would_be_passed_over_are_warned_about(site):
    site.log(qso("SP5ZZA"), event="voyages")
    site.write("logs/loose.adi", qso("SP5ZZA"))
    site.write("events/voyage/correction.toml", "")
    lines = site.build().stderr.splitlines()
    assert [line.split(":")[0] for line in lines] == ["events/voyage/correction.toml", "logs/loose.adi", "logs/voyages"]
    assert lines[2].endswith("did you mean 'voyage'?")


def test_a_folder_that_is_no_site(tmp_path):
    result = awardsite("build", "-C", tmp_path / "nowhere")
    assert result.exit_code == 1
    assert result.stderr.startswith("site.toml:1: error: there is no site.toml")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments", [("--now", "tomorrow"), ("--base-url", "example.org"), ("--jobs", "0")])
def test_wrong_usage_exits_2(site, arguments):
    assert site.run("build", *arguments).exit_code == 2


def test_the_schema_describes_every_key_and_allows_no_other():
    for file in ("site", "event", "corrections"):
        schema = json.loads(awardsite("schema", file).stdout)
        for table in (schema, *schema["$defs"].values()):
            assert table["additionalProperties"] is False
            assert [key for key, about in table["properties"].items() if "description" not in about] == []


@pytest.mark.parametrize(("zone", "fix"), [("UTC+2", "name a continent"), ("Warsaw", "did you mean 'Europe/Warsaw'")])
def test_a_time_zone_of_another_hour_is_never_suggested(site, zone, fix):
    site.event(f'timezone = "{zone}"\n' + EVENT)
    assert fix in errors(site)[0]


def test_files_in_the_wrong_place_are_named(site):
    for name in ("corrections.toml", "events/rally.toml", "events/voyage/a.ADI", "events/voyage/issued.csv/x", "logs"):
        site.write(name, "")
    assert [line.split(";")[0] for line in errors(site)] == [
        "corrections.toml:1: warning: this file is in no event's folder, so it is not read",
        "events/rally.toml:1: warning: this file is in no event's folder, so it is not read",
        "events/voyage/a.ADI:1: warning: logs are not read from here",
        "events/voyage/issued.csv:1: error: this is a folder, not a file",
        "logs:1: warning: this is a file, so nothing is read from it",
    ]


def test_two_events_whose_names_differ_only_in_case_are_refused(site):
    site.event(EVENT, "Voyage")
    if len(list((site.root / "events").iterdir())) == 1:
        pytest.skip("this file system does not tell upper from lower case")
    assert "see no difference between this folder and events/Voyage" in errors(site)[0]
