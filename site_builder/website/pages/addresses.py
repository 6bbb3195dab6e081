"""Where pages stand, and the links between them."""

import re
from dataclasses import dataclass
from functools import lru_cache
from urllib import parse

from site_builder.config.event import Event

quote = lru_cache(maxsize=4096)(parse.quote)
_EMAIL = re.compile(r"[^\s@<>\"/:?]+@[\w-]+(\.[\w-]+)+")
CALENDAR_PATH = "events/calendar.html"
"""No page of a site's own can stand in this folder."""


@lru_cache(maxsize=4096)
def _relative(folder: str, path: str) -> str:
    here, there = folder.split("/") if folder else [], quote(path).split("/")
    while here and len(there) > 1 and here[0] == there[0]:
        del here[0], there[0]
    return "../" * len(here) + "/".join(there)


@dataclass(frozen=True)
class Page:
    """One page in one language. Every link that it gives is relative, unless `fixed_root` is set."""

    path: str
    """Inside the language's folder, like events/voyage/index.html."""
    language: str
    base_url: str
    fixed_root: str | None = None
    """The way to the site's root, for a page that stands outside the languages' folders."""

    @property
    def root(self) -> str:
        return "../" * (self.path.count("/") + 1) if self.fixed_root is None else self.fixed_root

    def link(self, path: str) -> str:
        """The link to another page of this language."""
        if self.fixed_root is not None:
            return f"{self.fixed_root}{self.language}/{quote(path)}"
        return _relative(self.path.rpartition("/")[0], path)

    def file(self, path: str) -> str:
        """The link to a file named from the site's root."""
        return self.root + quote(path)

    def translation(self, language: str) -> str:
        return self.file(f"{language}/{self.path}")

    def url(self, language: str | None = None) -> str:
        """The full address, for search engines and previews."""
        return f"{self.base_url}{language or self.language}/{quote(self.path)}"


def event_path(event_id: str, name: str = "index.html") -> str:
    return f"events/{event_id}/{name}"


def callsign_path(callsign: str) -> str:
    return f"call/{callsign}.html"


def hall_of_fame_path(menu: list[tuple[str, str]]) -> str:
    """A page of the site's own keeps its address."""
    return "hall-of-fame/1.html" if "hall-of-fame.html" in dict(menu) else "hall-of-fame.html"


def site_path(base_url: str) -> str:
    """The site's root on its host, like /awards/."""
    return parse.urlsplit(base_url).path


def contact_link(contact: str) -> str | None:
    """Where an e-mail or web address leads; None for any other text."""
    address = contact.removeprefix("mailto:")
    if _EMAIL.fullmatch(address):
        return f"mailto:{address}"
    if re.fullmatch(r"(https?://|www\.)\S+", contact):
        return contact if "://" in contact else f"https://{contact}"
    return None


def ranking_path(event_id: str, ranking: str, region: str | None = None, number: int = 1) -> str:
    if (ranking, region, number) == ("hunters", None, 1):
        return event_path(event_id, "ranking.html")
    return event_path(event_id, "/".join(filter(None, ("ranking", ranking, region, f"{number}.html"))))


def award_ranking_path(event_id: str, award_id: str, ranking: str | None = None, number: int = 1) -> str:
    """The path of an award's ranking; by default, that of those whom the award is mainly for."""
    return event_path(event_id, "/".join(filter(None, ("ranking/award", award_id, ranking, f"{number}.html"))))


def absent_pages(event: Event) -> set[str]:
    """Names the usual pages that an event does not have. One with given results asks nobody for a log."""
    if event.is_given:
        return {"logs", "listeners", "missing"} | (set() if event.rules.stations else {"activators"})
    return set() if event.rules.swl.accepted else {"listeners"}
