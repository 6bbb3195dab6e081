"""A QR code that is summed from others is the one that the library makes."""

import random
from string import ascii_uppercase, digits

import pytest

from site_builder.diplomas.drawing.stamping import encode, pixels_of

SITES = ["http://a.pl/", "https://example.org/awards/", "HTTPS://SP2ZZC.EXAMPLE.ORG/2025123456789/%C5%81/"]
SITES += [f"https://example.org/{'long/' * count}" for count in (35, 190)]


@pytest.mark.parametrize("site", SITES, ids=len)
@pytest.mark.parametrize("event", ["a", "voyage-2025", "2025041220250420"])
def test_every_callsign_gets_the_librarys_own_code(site, event):
    chance = random.Random(73)
    calls = ["SP9-1234", "SN2025ABCD", "1234567", "K1A", "999ZZZZ"]
    for _ in range(60):
        prefix, suffix = chance.choices(ascii_uppercase + digits, k=2), chance.choices(ascii_uppercase, k=4)
        calls.append("".join([*prefix[chance.randrange(2) :], chance.choice(digits), *suffix[chance.randrange(4) :]]))
    urls = [f"{site}pt-BR/call/{call}.html#{event}" for call in calls]
    assert [url for url in urls if pixels_of(url) != encode(url)] == []
