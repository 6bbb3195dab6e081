"""Chooses a letter for each station, where a station may give any one letter of its suffix.

The best choice can change with each new station, so it is a search, which SQL does badly.
"""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from site_builder.support.database import Database

_KEYS = ("event", "award", "need", "option", "callsign", "kind")


def best_letters(word: str, suffixes: Sequence[str]) -> dict[int, str]:
    """Gives a letter by the index of a suffix. Those are the earliest suffixes that fill the most of the word."""
    givers: dict[int, int] = {}

    def seat(giver: int, tried: set[int]) -> bool:
        for place, letter in enumerate(word):
            if letter in suffixes[giver] and place not in tried:
                tried.add(place)
                if place not in givers or seat(givers[place], tried):
                    givers[place] = giver
                    return True
        return False

    for giver in range(len(suffixes)):
        if len(givers) < len(word):
            seat(giver, set())
    return {giver: word[place] for place, giver in givers.items()}


def choose_letters(db: Database) -> None:
    """Leaves in letter_choices only the stations that give a letter, each with that one."""
    offers, chosen = db.rows(f"from letter_choices order by {', '.join(_KEYS)}, time, station"), []
    for _, group in groupby(offers, attrgetter(*_KEYS)):
        own = list(group)
        letters = best_letters(own[0].word, [row.letter for row in own])
        chosen += [own[index]._replace(letter=letter)._asdict() for index, letter in letters.items()]
    db.run("delete from letter_choices")
    db.insert("letter_choices", chosen)
