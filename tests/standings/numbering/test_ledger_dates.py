from datetime import date

import pytest

from site_builder.standings.numbering.ledger import possible_dates


def meanings(text):
    return possible_dates([text], date(2025, 4, 1), date(2025, 5, 1))[0]


@pytest.mark.parametrize(
    "text",
    [
        *("2025-04-22", "2025/4/22", "2025. 04. 22.", "20250422", "45769", "2025-04-22T00:00:00", "22.04.25"),
        *("22. 4. 2025", "22-04-25", "4/22/2025 0:00", "22-Apr-25", "22 April 2025", "Apr 22, 2025", "22 kwi 2025"),
    ],
)
def test_a_date_is_read_as_spreadsheets_write_it(text):
    assert meanings(text) == [date(2025, 4, 22)]


@pytest.mark.parametrize("text", ["", "250422", "22.04", "2025-04", "31.04.2025", "12345", "yesterday"])
def test_no_date_is_guessed(text):
    assert meanings(text) == []
