"""Stand-ins for the hidden callsigns in an event's lists of callsigns.

The organiser's page shows and edits the lists with the stand-ins, and a change gets the callsigns back.
"""

import re
from collections.abc import Callable
from typing import Any

from site_builder.config.site import Site
from site_builder.problems.messages import GAP
from site_builder.radio.callsigns import clean
from site_builder.standings.public.censor import hidden_pattern

_LISTS = {"classes": ("callsigns",)} | dict.fromkeys(
    ("points", "factors", "bonuses", "limits"), ("operators", "signed")
)
"""By table: the lists in its rows that may name a hunter or an operator."""
_LEFT_OUT = "!HIDDEN"
"""It is one word, since the page finds the stations of a list among other text."""


def with_entries(rules: dict[str, Any], swap: Callable[[str], str]) -> dict[str, Any]:
    """Copies an event's data with each entry swapped that is in those lists or leaves out. It need not be valid."""

    def swapped(value: Any, keys: tuple[str, ...], is_listed: bool = False) -> Any:
        if isinstance(value, dict):
            return {key: swapped(inner, keys, key in keys) for key, inner in value.items()}
        if isinstance(value, list):
            return [swapped(inner, keys, is_listed) for inner in value]
        return swap(value) if isinstance(value, str) and (is_listed or clean(value).startswith("!")) else value

    return {table: swapped(value, _LISTS.get(table, ())) for table, value in rules.items()}


def has_stand_ins(patch: Any) -> bool:
    return bool(re.search(f"'({_LEFT_OUT}|{GAP})[0-9]+'", repr(patch)))


def with_stand_ins(site: Site, rules: dict[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """Also gives the entry that each stand-in is for. They are numbered as they come, which tells nothing."""
    hidden = hidden_pattern(site, None)
    stand_ins: dict[str, str] = {}

    def stand_in(entry: str) -> str:
        if not hidden.search(clean(entry)):
            return entry
        return stand_ins.setdefault(entry, f"{_LEFT_OUT if clean(entry).startswith('!') else GAP}{len(stand_ins) + 1}")

    return with_entries(rules, stand_in), {shown: entry for entry, shown in stand_ins.items()}
