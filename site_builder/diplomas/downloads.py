"""What pages need to know about the published diplomas and cards. All paths are from the site's root."""

from dataclasses import dataclass, field, fields
from typing import NamedTuple


class Specimen(NamedTuple):
    """A picture of an award's diploma; its size is in pixels."""

    path: str
    width: int
    height: int


class Download(NamedTuple):
    pdf: str
    """The whole file. It exists only if there are no parts."""
    parts: tuple[str, ...]
    """In compact storage, the files whose bytes, joined in order, are the PDF. An archived event has the last
    in a pack, under this name."""
    file_name: str
    """The name to save it under."""
    blank: str = ""
    """Of a diploma: the event and award, from which a script finds the files of `blank_path`."""


class SeriesPaths(NamedTuple):
    """Where the copies of one base lie."""

    folder: str
    shared: tuple[str, ...] = ()
    """The parts that every copy begins with."""
    base_hash: str = ""
    """Names the base, so that a browser never joins it to a cached stamp of an earlier one."""

    def pdf(self, callsign: str) -> str:
        return f"{self.folder}/{callsign}.pdf"

    def stamp(self, callsign: str) -> str:
        return f"{self.folder}/{self.base_hash}/{callsign}.part"


def diploma_folder(event: str, award: str) -> str:
    return f"diplomas/{event}/{award}"


def blank_path(event: str, award: str, suffix: str) -> str:
    return f"specimens/{event}/{award}/blank.{suffix}"


def backdrop_path(event: str, artwork_hash: str) -> str:
    return f"specimens/{event}/artwork.{artwork_hash}.jpg"


def artwork_part_path(event: str, artwork_hash: str) -> str:
    return f"diplomas/{event}/{artwork_hash}.part"


def letters_path(font_hash: str) -> str:
    return f"assets/letters/{font_hash}.json"


def card_folder(event: str) -> str:
    return f"cards/{event}"


def file_name(event: str, award: str | None, callsign: str) -> str:
    """The name of a diploma's file, or without an award, of the QSL cards' file."""
    return f"{callsign}-{event}-{award or 'QSL-cards'}.pdf"


@dataclass(frozen=True)
class Downloads:
    compact: frozenset[str] = frozenset()
    """The events that are stored compactly."""
    specimens: dict[tuple[str, str], Specimen] = field(default_factory=dict)
    """By event and award."""
    cards: frozenset[str] = frozenset()
    """The events that offer QSL cards now, to every hunter and listener with a counted contact."""
    paths_by_folder: dict[str, SeriesPaths] = field(default_factory=dict)
    """By folder."""
    archived: frozenset[str] = frozenset()
    """Those of the compact events whose stamps, like their contacts, lie in packs."""

    def joined(self, other: "Downloads") -> "Downloads":
        return Downloads(*(getattr(self, part.name) | getattr(other, part.name) for part in fields(self)))

    def download(self, event: str, award: str, callsign: str) -> Download:
        """Says where an issued diploma is downloaded from, while the event's window is open."""
        return self._download(diploma_folder(event, award), event, award, callsign)

    def card_download(self, event: str, callsign: str) -> Download:
        return self._download(card_folder(event), event, None, callsign)

    def _download(self, folder: str, event: str, award: str | None, callsign: str) -> Download:
        paths = self.paths_by_folder.get(folder) or SeriesPaths(folder)
        parts = (*paths.shared, paths.stamp(callsign)) if event in self.compact else ()
        return Download(
            paths.pdf(callsign), parts, file_name(event, award, callsign), f"{event}/{award}" if award else ""
        )
