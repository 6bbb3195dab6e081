import pytest

from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.radio.countries import Countries
from tests.radio.signed_calls import CALLS, HOME_CALLS, PREFIXES


@pytest.fixture(scope="module")
def countries():
    return Countries.load()


def test_every_signed_call_has_its_home_call():
    assert {signed: home_call(clean(signed)) for signed in HOME_CALLS} == HOME_CALLS
    assert all(is_callsign(clean(signed)) for signed in HOME_CALLS)


@pytest.mark.parametrize("prefix", PREFIXES)
def test_a_prefix_gives_its_country_on_either_side(countries, prefix):
    signed = [each for call in CALLS for each in (f"{prefix}/{call}", f"{call}/{prefix}", f"{prefix}/{call}/P")]
    assert len({countries.locate(each) for each in signed} - {None}) == 1
    assert None not in map(countries.locate, signed)


@pytest.mark.parametrize(
    ("signed", "dxcc"),
    [("TU/F5ZZA", 428), ("F5ZZA/TN", 412), ("IS/F5ZZA", 225), ("4U1U/F5ZZA", 289), ("ZC/G4ZZC", 283), ("P/F5ZZA", 227)],
)
def test_a_prefix_that_no_call_of_its_country_shows(countries, signed, dxcc):
    assert countries.locate(signed).dxcc == dxcc
