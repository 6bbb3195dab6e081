"""One callsign in one event, as `explain` looks at it."""

from dataclasses import dataclass
from typing import Any

from site_builder.config.event import Event
from site_builder.languages import Language
from site_builder.results import Results


@dataclass(frozen=True)
class ExplainedCallsign:
    results: Results
    event: Event
    call: str
    language: Language

    def rows(self, query: str, **more: object) -> list[dict[str, Any]]:
        """The query names the event as $event and the callsign as $call."""
        found = self.results.db.connection.execute(query, {"event": self.event.id, "call": self.call, **more})
        names = [column[0] for column in found.description]
        return [dict(zip(names, row, strict=True)) for row in found.fetchall()]

    def rule(self, *keys: str | int) -> str:
        """Where a rule stands."""
        return f"event.toml:{self.event.source.at(*keys)[1]}"

    def correction(self, number: int) -> str:
        kind, index, correction = list(self.event.corrections.rows())[number]
        line = self.event.corrections_source.at(kind, index)[1]
        return f"Corrected by [[{kind}]] at corrections.toml:{line}: {self.language.text(correction.reason)}"
