from datetime import date

import pytest
from babel import Locale

from site_builder.config.languages import Language

RANGES = {
    "en-GB": ("2–26 April 2025", "2 April – 6 May 2025", "2 April 2025 – 6 January 2026"),
    "en-US": ("April 2–26, 2025", "April 2 – May 6, 2025", "April 2, 2025 – January 6, 2026"),
    "pl": ("2–26 kwietnia 2025", "2 kwietnia – 6 maja 2025", "2 kwietnia 2025 – 6 stycznia 2026"),
    "de": ("2.–26. April 2025", "2. April – 6. Mai 2025", "2. April 2025 – 6. Januar 2026"),
    "fr": ("2–26 avril 2025", "2 avril – 6 mai 2025", "2 avril 2025 – 6 janvier 2026"),
    "es": ("2–26 de abril de 2025", "2 de abril – 6 de mayo de 2025", "2 de abril de 2025 – 6 de enero de 2026"),
    "it": ("2–26 aprile 2025", "2 aprile – 6 maggio 2025", "2 aprile 2025 – 6 gennaio 2026"),
    "uk": ("2–26 квітня 2025 р.", "2 квітня — 6 травня 2025 р.", "2 квітня 2025 — 6 січня 2026 рр."),
}


@pytest.mark.parametrize("code", RANGES)
def test_a_range_of_dates_has_the_full_names_of_its_months(code):
    language, first = Language(code, code, Locale.parse(code, sep="-"), {}), date(2025, 4, 2)
    written = (language.dates(first, last) for last in (date(2025, 4, 26), date(2025, 5, 6), date(2026, 1, 6)))
    assert tuple(" ".join(text.split()) for text in written) == RANGES[code]
    assert language.dates(first, first) == language.date(first)
