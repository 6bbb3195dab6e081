"""Who has been on the air in a running event, and what each station gives."""

from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple

from site_builder.pages.event.overview import Activator, Overview
from site_builder.results import Results


class Worth(NamedTuple):
    starts: datetime
    ends: datetime
    least: str | None
    most: str | None


class OnAir(NamedTuple):
    activator: Activator
    band: str | None
    mode: str | None
    points: list[Worth]


def on_air(results: Results, overview: Overview) -> list[OnAir]:
    """The latest first. Where times are hidden, so is the order within a day. Empty unless the event runs."""
    event, public = overview.event, results.public
    if event.id not in results.plans:
        return []
    periods = results.plans[event.id].periods
    rows = {row.station: row for row in public.rows("from public_on_air where event = ?", event.id)}
    stations = []
    for activator in sorted(overview.activators, key=lambda activator: activator.station):
        row, points = rows[activator.station], []
        for (least, most), run in groupby(zip(row.points, periods, strict=True), key=lambda pair: pair[0]):
            spans = [span for _, span in run]
            points.append(Worth(spans[0][0], spans[-1][1], least, most))
        stations.append(OnAir(activator, row.band, row.mode, points))
    return sorted(stations, key=lambda station: str(station.activator.last_logged or date.min), reverse=True)
