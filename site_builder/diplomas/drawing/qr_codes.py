"""The pixels of QR codes.

Addresses that differ only in a callsign of one length have codes of one size, mode and mask. Such codes are linear:
changing one bit of the text always flips the same modules. So the library makes one code for each bit, and every other
is a sum of those. That is several times as quick, and gives the library's own code.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import zxingcpp

ROW_REPEATS = 4
# In a longer callsign, or one with more digits, the library may change to a mode that packs them more tightly.
_USUAL = re.compile(r"(.*/call/)([A-Z0-9]{1,2}[0-9][A-Z]{1,4})(\.html#.*)")
_FILLER = ord("a")


class Pixels(NamedTuple):
    side: int
    """In modules."""
    rows: bytes
    """A byte for each module, to be read as eight pixels, and rows repeat: it stays sharp in viewers that smooth."""


def encode(text: str) -> Pixels:
    # Any of the eight masks is valid, and trying them all takes four fifths of the time.
    code = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M", data_mask=2)
    image = memoryview(code.to_image(add_quiet_zones=False))
    side, modules = len(image), image.tobytes()
    return Pixels(side, b"".join([modules[at : at + side] * ROW_REPEATS for at in range(0, len(modules), side)]))


class _Family:
    """The codes of the addresses that have a callsign of this length between these two texts."""

    def __init__(self, before: str, length: int, after: str) -> None:
        self._before, self._filler, self._after = before, chr(_FILLER) * length, after
        self._blank = encode(before + self._filler + after)
        self._modules = int.from_bytes(self._blank.rows)
        self._flips = cache(self._flipped_by)

    def _flipped_by(self, place: int, bits: int) -> int:
        """The modules that change with these bits of one character."""
        if (lowest := bits & -bits) != bits:
            return self._flips(place, lowest) ^ self._flips(place, bits ^ lowest)
        changed = self._filler[:place] + chr(_FILLER ^ bits) + self._filler[place + 1 :]
        return int.from_bytes(encode(self._before + changed + self._after).rows) ^ self._modules

    def pixels(self, callsign: str) -> Pixels:
        modules = self._modules
        for place, letter in enumerate(callsign.encode()):
            modules ^= self._flips(place, letter ^ _FILLER)
        return Pixels(self._blank.side, modules.to_bytes(len(self._blank.rows)))


_family = lru_cache(maxsize=8)(_Family)


def pixels_of(url: str) -> Pixels:
    """The same as `encode`."""
    if usual := _USUAL.fullmatch(url):
        before, callsign, after = usual.groups()
        return _family(before, len(callsign), after).pixels(callsign)
    return encode(url)
