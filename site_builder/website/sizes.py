"""Roughly the bytes of the pages and the CSV files, from the sizes that the built-in theme gives."""

from typing import NamedTuple

from site_builder.standings.results import Results
from site_builder.support.database import sql_beside

sql = sql_beside(__file__)


class EventSize(NamedTuple):
    in_full: int
    archived: int
    diplomas: int
    """How many files of them it has."""
    contacts: int


class Sizes(NamedTuple):
    shared: int
    by_event: dict[str, EventSize]

    def total(self, archived: frozenset[str]) -> int:
        own = (size.archived if event in archived else size.in_full for event, size in self.by_event.items())
        return self.shared + sum(own)


def estimate_sizes(results: Results) -> Sizes:
    languages = len(results.languages)
    [callsigns] = results.public.column("select count(*) from public_callsigns")
    counts = {row.event: (row.results, row.contacts, row.diplomas) for row in results.public.rows(sql("counts"))}
    by_event = {}
    for event in results.site.events:
        standings, contacts, diplomas = counts.get(event.id, (0, 0, 0))
        either_way = 60 * (contacts + standings) + languages * 60_000
        in_full = either_way + languages * (950 * standings + 75 * contacts + 350 * diplomas)
        archived = either_way + 12 * contacts + languages * (330 * standings + 150 * diplomas)
        if event.is_given:  # it has no goals on its pages, and no diploma files
            in_full = either_way + languages * (600 * standings + 75 * contacts + 200 * diplomas)
            diplomas = 0
        by_event[event.id] = EventSize(in_full, archived, diplomas, contacts)
    return Sizes(150_000 + languages * (1250 + 150 * languages) * callsigns, by_event)
