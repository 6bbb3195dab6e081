"""The pixels of the QR code that leads to a holder's page.

Addresses that differ only in a callsign of one length have codes of one size, mode and mask. Such codes are linear:
changing one bit of the text always flips the same modules. So the library makes one code for each bit, and a holder's
is a sum of those, which takes a tenth of the time.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import zxingcpp

ROW_REPEATS = 4
_CALLSIGN = re.compile(r"(.*/call/)([^/]+)(\.html\?.*)")
_FILLER = ord("a")
"""Among small letters, one changed bit never makes the library choose a mode that packs capitals or digits."""


class Pixels(NamedTuple):
    side: int
    """In modules."""
    rows: bytes
    """A byte for each module, to be read as eight pixels, and rows repeat: it stays sharp in viewers that smooth."""


def _encode(text: str) -> Pixels:
    # Any of the eight masks is valid, and the sum needs the same one in every code.
    code = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M", data_mask=2)
    image = memoryview(code.to_image(add_quiet_zones=False))
    side, modules = len(image), image.tobytes()
    return Pixels(side, b"".join([modules[at : at + side] * ROW_REPEATS for at in range(0, len(modules), side)]))


class _Family:
    """The codes of the addresses that have a callsign of this length between these two texts."""

    def __init__(self, before: str, length: int, after: str) -> None:
        self._before, self._filler, self._after = before, chr(_FILLER) * length, after
        self._blank = _encode(before + self._filler + after)
        self._modules = int.from_bytes(self._blank.rows)
        self._flips = cache(self._flipped_by)

    def _flipped_by(self, place: int, bits: int) -> int:
        """The modules that change with these bits of one character."""
        if (lowest := bits & -bits) != bits:
            return self._flips(place, lowest) ^ self._flips(place, bits ^ lowest)
        changed = self._filler[:place] + chr(_FILLER ^ bits) + self._filler[place + 1 :]
        return int.from_bytes(_encode(self._before + changed + self._after).rows) ^ self._modules

    def pixels(self, callsign: str) -> Pixels:
        modules = self._modules
        for place, letter in enumerate(callsign.encode("ascii")):
            modules ^= self._flips(place, letter ^ _FILLER)
        return Pixels(self._blank.side, modules.to_bytes(len(self._blank.rows)))


_family = lru_cache(maxsize=16)(_Family)


def pixels_of(url: str) -> Pixels:
    """`url` is the address of a callsign's page, in ASCII."""
    _, before, callsign, after, _ = _CALLSIGN.split(url)
    return _family(before, len(callsign), after).pixels(callsign)
