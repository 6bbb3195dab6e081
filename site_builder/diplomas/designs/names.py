"""Where a browser sets the name that a holder types."""

from dataclasses import replace
from typing import NamedTuple

from site_builder.diplomas.designs.column import CAP_HEIGHT
from site_builder.diplomas.drawing.canvas import Style

# All are shares of the callsign's size.
_CALLSIGN_SHRINKS_TO, _NAME_SIZE, _GAP = 0.66, 0.27, 0.13
_SMALLEST_CALLSIGN, _SMALLEST_NAME = 12, 9


class NameSpot(NamedTuple):
    style: Style
    x: float
    y: float
    width: float
    align: float
    callsign_matrix: tuple[float, ...] | None = None
    """Moves the first line of a stamp, which is the callsign, out of the name's way."""

    def under_callsign(self, callsign_size: float) -> "NameSpot":
        """Given the callsign's own spot. Both then share it, so no design needs a gap that is empty without a name."""
        scale = min(max(_CALLSIGN_SHRINKS_TO, _SMALLEST_CALLSIGN / callsign_size), 1)
        size = max(callsign_size * _NAME_SIZE, min(_SMALLEST_NAME, callsign_size))
        rise = size * CAP_HEIGHT + callsign_size * _GAP
        matrix = (scale, 0, 0, scale, self.x * (1 - scale), self.y * (1 - scale) + rise)
        return self._replace(style=replace(self.style, size=size), callsign_matrix=matrix)
