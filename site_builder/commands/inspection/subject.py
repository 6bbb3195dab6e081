"""The callsign and the event that `explain` is asked about."""

from dataclasses import dataclass
from typing import Any

from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.standings.results import Results
from site_builder.support.database import Query

MINE = "where event = $event and callsign = $call"


@dataclass(frozen=True)
class ExplainedCallsign:
    results: Results
    event: Event
    call: str
    language: Language

    def rows(self, query: Query, **more: object) -> list[Any]:
        """The query names the event as $event and the callsign as $call."""
        return self.results.db.rows(query, event=self.event.id, call=self.call, **more)

    def rule(self, *keys: str | int) -> str:
        """Where a rule stands."""
        return f"event.toml:{self.event.source.place(*keys).line}"

    def correction(self, number: int) -> str:
        kind, index, correction = list(self.event.corrections.rows())[number]
        line = self.event.corrections_source.place(kind, index).line
        return f"Corrected by [[{kind}]] at corrections.toml:{line}: {self.language.text(correction.reason)}"
