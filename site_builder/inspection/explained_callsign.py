"""One callsign in one event, as `explain` looks at it."""

from dataclasses import dataclass
from typing import Any

from site_builder.config.event import Event
from site_builder.database import Query, sql_beside
from site_builder.languages import Language
from site_builder.results import Results

sql = sql_beside(__file__)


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
        return f"event.toml:{self.event.source.at(*keys)[1]}"

    def correction(self, number: int) -> str:
        kind, index, correction = list(self.event.corrections.rows())[number]
        line = self.event.corrections_source.at(kind, index)[1]
        return f"Corrected by [[{kind}]] at corrections.toml:{line}: {self.language.text(correction.reason)}"
