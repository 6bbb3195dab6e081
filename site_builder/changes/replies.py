"""What the organiser is told about a change."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from site_builder.problems import Problem
from site_builder.wording.rules import Section

State = Literal["saved", "checked", "unchanged", "unconfirmed", "refused", "stale"]
HEADLINES: dict[State, str] = {
    "saved": "The change is saved.",
    "checked": "The change is in order. Nothing is saved yet.",
    "unchanged": "The site already has this change.",
    "unconfirmed": "This change withdraws diplomas, so it needs a second yes. Nothing is saved yet.",
    "refused": "Nothing was saved. Please correct these problems.",
    "stale": "Nothing was saved, because the site has changed since the page was opened. Reload it and try again.",
}


@dataclass(frozen=True)
class EventRules:
    """An event whose rules the change touches, as they then are."""

    id: str
    title: str
    sections: list[Section]


@dataclass(frozen=True)
class Reply:
    """All its text is plain, and holds the organiser's words: escape it wherever it is shown."""

    state: State
    headline: str
    problems: list[Problem] = field(default_factory=list)
    """The errors that refuse the change, or else the warnings that it brings."""
    effects: list[str] = field(default_factory=list)
    withdrawn: int = 0
    """The number of diplomas to which a second yes must agree."""
    rules: list[EventRules] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    """Where the result will be seen after the next build."""
    paths: list[str] = field(default_factory=list)
    """The files that the change writes or removes, from the site's folder."""

    def rule_lines(self) -> Iterator[str]:
        for event in self.rules:
            yield from ("", event.title)
            for section in event.sections:
                yield f"  {section.title}"
                yield from (f"    {sentence}" for sentence in section.sentences)
