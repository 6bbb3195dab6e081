"""Warnings about an event's groups, classes and references."""

from collections import defaultdict

from site_builder.config.event import Event
from site_builder.problems import Problems


def check_lists(event: Event, problems: Problems) -> None:
    if "group" in event.values:
        _check_groups(event, problems)
    _check_classes(event, problems)
    _check_references(event, problems)


def _check_groups(event: Event, problems: Problems) -> None:
    by_groups: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for station in event.stations:
        by_groups[tuple(event.groups_of(station))].append(station)
    for (first, *others), stations in by_groups.items():
        for other in others:
            place = event.source.place("stations", other)
            problems.add_warning(place, "station_in_two_groups", stations=stations, first=first, other=other)


def _check_classes(event: Event, problems: Problems) -> None:
    lists = [*(row.classes for row in event.rows), *(award.classes for award in event.rules.awards)]
    used = {name.removeprefix("!") for names in lists for name in names or ()}
    for name in (name for name in event.rules.classes if name not in used):
        problems.add_warning(event.source.place("classes", name), "class_not_used", name=name)


def _check_references(event: Event, problems: Problems) -> None:
    if not (references := event.rules.references):
        return
    # A `title` says that they are there to be shown.
    if not (references.title or event.goes_by_references):
        problems.add_warning(event.source.place("references"), "references_not_used")
    for index, shape in enumerate(references.like):
        if references.reads_comments and not shape.strip("?"):
            problems.add_warning(event.source.place("references", "like", index), "shape_fits_words", shape=shape)
