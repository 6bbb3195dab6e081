"""The order in which bands and modes are named together."""

from collections.abc import Iterable

from site_builder.radio.bands import BANDS

_PLACES = {band: place for place, band in enumerate(BANDS)}


def in_order(names: Iterable[str]) -> list[str]:
    """Bands from the lowest frequency up, and then modes by the alphabet."""
    return sorted(names, key=lambda name: (_PLACES.get(name, len(_PLACES)), name))
