"""Which events keep whole PDFs within the site's size budget."""

from collections.abc import Mapping

MEGABYTE = 1_000_000
USUAL_LIMIT_MB = 900
"""Where site.toml gives no budget, a warning comes only this near the 1,000 MB that GitHub Pages allows."""


def compact_events(savings: Mapping[str, int], compact_size: int, budget_mb: float) -> frozenset[str]:
    """`compact_size` is the size with every event compact. `savings` is what each event saves, newest first."""
    room = budget_mb * MEGABYTE - compact_size
    compact = set()
    for event, saving in savings.items():
        if saving > max(room, 0):
            compact.add(event)
        else:
            room -= saving
    return frozenset(compact)
