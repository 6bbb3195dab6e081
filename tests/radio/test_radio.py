import pytest

from site_builder.problems import Stop
from site_builder.radio.bands import BAND_GROUPS, BANDS, band_at, band_logged, band_named
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.radio.countries import Countries
from site_builder.radio.modes import MODES, SUBMODES, mode_group, mode_named, modes_under


@pytest.fixture(scope="module")
def countries():
    return Countries.load()


@pytest.mark.parametrize(
    ("signed", "home", "country"),
    [
        *[
            (f"SP5ZZA{suffix}", "SP5ZZA", "Poland")
            for suffix in ("", "/P", "/M", "/MM", "/AM", "/9/P", "/", "-7", "/70")
        ],
        *[
            (f"SP5ZZA/{word}", "SP5ZZA", "Poland")
            for word in ("LH", "PL", "AG", "FF", "YL", "QRP", "YOTA25", "JO90AA", "R", "100W")
        ],
        ("DL/SP5ZZA/MM", "SP5ZZA", "Poland"),
        ("QRP/SP5ZZA", "SP5ZZA", "Poland"),
        ("MM/SP5ZZA", "SP5ZZA", "Scotland"),
        ("M/SP5ZZA/M", "SP5ZZA", "England"),
        ("SP5ZZA/SM", "SP5ZZA", "Sweden"),
        ("SP5ZZA/P/OH0", "SP5ZZA", "Aland Islands"),
        ("SP5ZZA/W4", "SP5ZZA", "United States"),
        ("SP5ZZA/UA", "SP5ZZA", "European Russia"),
        ("SP5ZZA/F", "SP5ZZA", "France"),
        ("LU1AZZ/F", "LU1AZZ", "Argentina"),
        ("9A/K2Z", "K2Z", "Croatia"),
        ("VP2V/K2Z", "K2Z", "British Virgin Islands"),
        ("K2Z/VP2E", "K2Z", "Anguilla"),
        ("3DA0/K2Z", "K2Z", "Kingdom of Eswatini"),
        ("EA8ZZA/1", "EA8ZZA", "Spain"),
        ("KH6ZZA/4", "KH6ZZA", "United States"),
        ("RA3XZZ/9", "RA3XZZ", "Asiatic Russia"),
        ("RN3AZZ/2", "RN3AZZ", "Kaliningrad"),
        ("UA9XZZ/9", "UA9XZZ", "European Russia"),
        ("S51ZZA/3", "S51ZZA", "Slovenia"),
        ("E74ZZA/1", "E74ZZA", "Bosnia-Herzegovina"),
        ("KG4ZZA", "KG4ZZA", "United States"),
        ("KG4ZQ", "KG4ZQ", "Guantanamo Bay"),
        ("BV400/P", "BV400", "Taiwan"),
        ("3Z9Z9Z", "3Z9Z9Z", "Poland"),
        ("Q1ZZA", "Q1ZZA", None),
    ],
)
def test_home_call_and_country(countries, signed, home, country):
    assert is_callsign(signed)
    assert home_call(signed) == home
    assert getattr(countries.locate(signed), "name", None) == country


def test_a_part_of_a_country_has_its_own_continent(countries):
    assert [countries.locate(call).continent for call in ("TA1ZZA", "TA2ZZA", "IG9ZZA")] == ["EU", "AS", "AF"]
    assert countries.names[248] == "Italy"
    assert {country.continent for country in countries.every() if country.dxcc == 248} == {"EU", "AF"}


@pytest.mark.parametrize(
    ("identifiers", "dxcc"),
    [
        ("SP9-1234-KA SWL-SP9-1234 SP-0123-WA", 269),
        ("NL-1234 NL1234 PA-1234", 263),
        ("RS12345 BRS-123 G-12345", 223),
        ("F-12345 F12345", 227),
        ("ONL1234 ONL-1234", 209),
        ("DE1ZZZ", 230),
        ("EA-8123 EA8123", 281),
        ("UA9-154-1", 15),
        ("NL7ZZA", 6),
    ],
)
def test_listeners(countries, identifiers, dxcc):
    assert {countries.locate_listener(identifier).dxcc for identifier in identifiers.split()} == {dxcc}


@pytest.mark.parametrize(
    "text", ["", "/", "SPZZA", "12345", "SP5 ZZA", "SP5ZZ?", "-SP5ZZA", "/-A1", "../A1", "COM1", "A/1", "A1" * 20]
)
def test_what_is_no_callsign(text):
    assert not is_callsign(text)


def test_cleaning():
    assert clean("\ufeff snøzzа / р\u00a0") == "SN0ZZA/P"


def test_a_sites_own_country_file(tmp_path):
    path = tmp_path / "cty.csv"
    row = "Q,Testland,999,EU,1,1,0,0,0,Q Q9(1)[2]{AS} =SP5ZZA;\r\n"
    path.write_bytes(row.encode("utf-16"))
    own = Countries.load(path)
    assert (own.dxcc_numbers, own.locate("SP5ZZA/P").dxcc, own.locate("Q9ZZ").continent) == ({999}, 999, "AS")
    path.write_bytes((row + row.replace("EU", "XX")).encode())
    with pytest.raises(Stop) as stopped:
        Countries.load(path)
    assert str(stopped.value.problems[0]).startswith("cty.csv:2: error: ")


@pytest.mark.parametrize(
    ("band", "frequencies"),
    [
        ("40m", "7|7.141|7,141|7141|7141.00|7141000|7.141.000|7 141 kHz|7,141.5|7.141 kHz|7.3|7,1 МГц"),
        ("30m", "10|10.136|10136|10136000"),
        ("80m", "3500|3.5MHz"),
        ("2m", "1.443E+08|１４４|144|145,500|144300|144300000"),
        ("70cm", "432200|433MHz"),
        ("23cm", "1296.2|1,296.200|1.2G|1,3 GHz"),
        ("3cm", "10368.1|10 GHz"),
        ("2190m", "0.136|136"),
        (None, "|0|27.555|7.31|nan|1e99|.|-7"),
    ],
)
def test_frequencies(band, frequencies):
    assert {band_at(text) for text in frequencies.split("|")} == {band}


def test_band_names():
    assert [band_named(text) for text in ("40M", "70 cm", "1,25m", "80 metres", "40", "11m")] == [
        "40m",
        "70cm",
        "1.25m",
        "80m",
        None,
        None,
    ]
    assert [band_logged(text) for text in ("40", "23", "144", "20m (14 MHz)", "HF")] == [
        "40m",
        "23cm",
        "2m",
        "20m",
        None,
    ]
    assert all(band_named(band) == band for band in BANDS)
    assert (BAND_GROUPS["HF"][0], "6m" in BAND_GROUPS["VHF"]) == ("160m", True)


def test_every_adif_submode():
    for mode, submodes in SUBMODES.items():
        assert mode_named(mode.lower()) == mode
        for submode in submodes:
            expected = submode if mode in ("MFSK", "DIGITALVOICE") else mode
            assert mode_named(mode, submode) == mode_named(submode) == mode_named("", submode) == expected
            assert expected in MODES & modes_under(mode)


@pytest.mark.parametrize(
    ("logged", "mode", "group"),
    [
        (("SSB", "FT4"), "SSB", "PHONE"),
        (("ft-8",), "FT8", "DIGI"),
        (("BPSK31",), "PSK", "DIGI"),
        (("DATA", "FT8"), "FT8", "DIGI"),
        (("MFSK", "ft1"), "FT1", "DIGI"),
        (("Fusion",), "C4FM", "PHONE"),
        (("DMR TG260",), "DMR", "PHONE"),
        (("АМ",), "AM", "PHONE"),
        (("A1A",), "CW", "CW"),
        (("=new<mode>",), "NEW MODE", "DIGI"),
    ],
)
def test_modes(logged, mode, group):
    assert (mode_named(*logged), mode_group(mode)) == (mode, group)
