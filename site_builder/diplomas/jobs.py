"""The diplomas, cards and specimen pictures of a build."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import NamedTuple

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.diplomas.cards import CardLine, card_design, card_series, load_lines
from site_builder.diplomas.designs.inputs import DesignInputs, design_inputs, warn_of_unused_keys
from site_builder.diplomas.designs.look import load_look
from site_builder.diplomas.downloads import (
    Downloads,
    SeriesPaths,
    Specimen,
    artwork_part_path,
    card_folder,
    diploma_folder,
)
from site_builder.diplomas.drawing.pictures import PAGE_PIXELS, page_picture
from site_builder.diplomas.drawing.stamping import Base
from site_builder.diplomas.holders import Holder, load_holders, specimen_holder
from site_builder.diplomas.series import Blank, Series, blank_of, design_of, diploma_series
from site_builder.diplomas.writing import (
    backdrop_of,
    write_backdrop,
    write_blank,
    write_copies,
    write_letters,
    write_packs,
    write_shared,
)
from site_builder.output.folder import Folder
from site_builder.output.workers import Job
from site_builder.problems import Problems
from site_builder.standings.results import Results

FILES_IN_A_JOB = 500
# For the estimate: these files are made only as they are written.
_PICTURE_BYTES, _OVER_ARTWORK_BYTES, _LETTERS_BYTES = 300_000, 40_000, 400_000
ARCHIVED_SPECIMEN_PIXELS = 480


class Copies(NamedTuple):
    """Who gets what in one event: nobody while its window is not open."""

    holders: dict[str, list[Holder]]
    """By award."""
    card_lines: dict[str, list[CardLine]]
    """By callsign."""


class Archived(NamedTuple):
    """What the rest of a build needs to know of an archived event's diplomas."""

    offer: Downloads
    name_fonts: dict[str, bytes]


@dataclass
class DiplomaSet:
    _specimen_pixels: int = PAGE_PIXELS
    _series: dict[str, dict[SeriesPaths, Series]] = field(default_factory=dict)
    """By event, newest first."""
    _files: dict[str, dict[str, bytes]] = field(default_factory=lambda: defaultdict(dict))
    """By event, those that are published however its diplomas are stored."""
    _blanks: dict[tuple[str, str], tuple[Base, Blank]] = field(default_factory=dict)
    """By event and award."""
    name_fonts: dict[str, bytes] = field(default_factory=dict)
    """By the path of their letters, which all events share."""
    _specimens: dict[tuple[str, str], Specimen] = field(default_factory=dict)
    _cards: set[str] = field(default_factory=set)

    @property
    def savings(self) -> dict[str, int]:
        """Exactly how many bytes compact storage saves, by event, newest first."""
        return {
            event: sum(base.size * len(copies) for base, copies in series.values())
            - sum(map(len, self._shared(event).values()))
            for event, series in self._series.items()
        }

    def estimate_compact_size(self) -> int:
        """Going by one stamp of each series; the rest are made only as they are written."""
        size = len(self._backdrops(from_parts=False)) * _PICTURE_BYTES + len(self.name_fonts) * _LETTERS_BYTES
        size += sum(_OVER_ARTWORK_BYTES if base.has_artwork else _PICTURE_BYTES for base, _ in self._blanks.values())
        for event, series in self._series.items():
            size += sum(map(len, (self._files[event] | self._shared(event)).values()))
            size += sum(len(base.stamp(next(iter(copies.values())))) * len(copies) for base, copies in series.values())
        return size

    def offer(self, compact: frozenset[str]) -> Downloads:
        by_folder = {paths.folder: paths for series in self._series.values() for paths in series}
        return Downloads(compact, self._specimens, frozenset(self._cards), by_folder)

    def jobs(self, compact: frozenset[str]) -> Iterator[Job]:
        yield from (partial(write_letters, *font) for font in self.name_fonts.items())
        yield from self._picture_jobs(from_parts=False)
        for event, series in self._series.items():
            whole = event not in compact
            yield partial(write_shared, self._files[event] | ({} if whole else self._shared(event)))
            for paths, (base, copies) in series.items():
                path = paths.pdf if whole else paths.stamp
                files = ((path(callsign), content) for callsign, content in copies.items())
                while batch := dict(islice(files, FILES_IN_A_JOB)):
                    yield partial(write_copies, base, whole, batch)

    def write_packed(self, event: str, folder: Folder) -> None:
        """All but the letters, which events share."""
        for job in self._picture_jobs(from_parts=True):
            job(folder)
        write_shared(self._files[event] | self._shared(event), folder)
        write_packs(event, self._series[event], folder)

    def _backdrops(self, from_parts: bool) -> dict[str, Base]:
        """The pictures of artwork that must be made, by path."""
        layers = ((backdrop_of(event, base, from_parts), base) for (event, _), (base, _) in self._blanks.items())
        return {layer.path: base for layer, base in layers if layer and not layer.span}

    def _picture_jobs(self, from_parts: bool) -> Iterator[Job]:
        yield from (partial(write_backdrop, *backdrop) for backdrop in self._backdrops(from_parts).items())
        for (event, award), (base, blank) in self._blanks.items():
            yield partial(write_blank, event, award, base, blank.description, backdrop_of(event, base, from_parts))

    def add_event(self, inputs: DesignInputs, copies: Copies, languages: list[Language]) -> None:
        event = inputs.event
        self._series[event.id] = {}
        if event.is_given:
            return
        warn_of_unused_keys(inputs)
        for award in event.rules.awards:
            self._add_specimen(inputs, award)
            if issued := copies.holders.get(award.id):
                self._add_diplomas(inputs, award, issued, languages)
        if event.rules.diplomas.cards:
            series = card_series(inputs, card_design(inputs), copies.card_lines)
            if series.copies:
                self._cards.add(event.id)
                self._add_series(event.id, card_folder(event.id), series)

    def _add_diplomas(
        self, inputs: DesignInputs, award: Award, holders: list[Holder], languages: list[Language]
    ) -> None:
        event, design = inputs.event.id, design_of(inputs, award)
        series = diploma_series(inputs, design, award, holders)
        self._add_series(event, diploma_folder(event, award.id), series)
        blank = blank_of(design, series.base, languages)
        self._blanks[event, award.id] = series.base, blank
        self.name_fonts |= blank.fonts

    def _add_specimen(self, inputs: DesignInputs, award: Award) -> None:
        event, holder = inputs.event.id, specimen_holder(inputs.event, award)
        series = diploma_series(inputs, design_of(inputs, award, self._specimen_pixels), award, [holder])
        picture, width, height = page_picture(series.pdf(holder.callsign), self._specimen_pixels)
        path = f"specimens/{event}/{award.id}.jpg"
        self._files[event][path] = picture
        self._specimens[event, award.id] = Specimen(path, width, height)

    def _add_series(self, event: str, folder: str, series: Series) -> None:
        base = series.base
        shared: tuple[str, ...] = (f"{folder}/{base.base_hash}/base.part",)
        if base.has_artwork:
            # Beside the awards' folders, since several may share it.
            shared = (artwork_part_path(event, base.artwork_hash), *shared)
        self._series[event][SeriesPaths(folder, shared, base.base_hash)] = series

    def _shared(self, event: str) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        for paths, (base, _) in self._series[event].items():
            parts = (base.prefix, base.rest) if base.has_artwork else (base.pdf(b""),)
            files.update(zip(paths.shared, parts, strict=True))
        return files


def copies_of(results: Results, event: Event) -> Copies:
    if not event.offers_diplomas(results.now):
        return Copies({}, {})
    return Copies(load_holders(results, event), load_lines(results, event) if event.rules.diplomas.cards else {})


def write_archived(
    site: Site, event: Event, languages: list[Language], copies: Copies, problems: Problems, folder: Folder
) -> Archived:
    diplomas, inputs = (
        DiplomaSet(ARCHIVED_SPECIMEN_PIXELS),
        design_inputs(site, event, load_look(site, problems), languages, problems),
    )
    diplomas.add_event(inputs, copies, languages)
    diplomas.write_packed(event.id, folder)
    return Archived(diplomas.offer(frozenset([event.id])), diplomas.name_fonts)


def prepare_diplomas(results: Results, problems: Problems, archived: frozenset[str] = frozenset()) -> DiplomaSet:
    """Designs every award, so that its faults are reported even while none of its diplomas is offered."""
    site, diplomas = results.site, DiplomaSet()
    look = load_look(site, problems)
    for event in (event for event in site.events if event.id not in archived):
        inputs = design_inputs(site, event, look, results.languages, problems)
        diplomas.add_event(inputs, copies_of(results, event), results.languages)
    return diplomas
