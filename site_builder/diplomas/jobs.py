"""The diplomas, cards and specimen pictures of a build."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from site_builder.config.awards import Award
from site_builder.diplomas.blanks import blank_of
from site_builder.diplomas.cards import card_design, card_series, load_lines
from site_builder.diplomas.designs.inputs import DesignInputs, design_inputs
from site_builder.diplomas.designs.look import load_look
from site_builder.diplomas.designs.unused_keys import warn_of_unused_keys
from site_builder.diplomas.downloads import Downloads, SeriesPaths, Specimen, blank_path, card_folder, diploma_folder
from site_builder.diplomas.drawing.raster import page_picture
from site_builder.diplomas.drawing.stamping import Base, fingerprint
from site_builder.diplomas.holders import Holder, load_holders, specimen_holder
from site_builder.diplomas.series import Series, design_of, diploma_series
from site_builder.diplomas.writing import write_blank_picture, write_copies, write_letters, write_shared
from site_builder.languages import Language
from site_builder.output.workers import Job
from site_builder.problems import Problems
from site_builder.results import Results

FILES_IN_A_JOB = 500
# For the estimate: these files are made only as they are written.
_BLANK_PICTURE_BYTES, _LETTERS_BYTES = 300_000, 400_000


@dataclass
class DiplomaSet:
    _series: dict[str, dict[SeriesPaths, Series]] = field(default_factory=dict)
    """By event, newest first."""
    _files: dict[str, dict[str, bytes]] = field(default_factory=lambda: defaultdict(dict))
    """By event, those that are published however its diplomas are stored."""
    _blanks: dict[str, Base] = field(default_factory=dict)
    """By the path of their picture."""
    _name_fonts: dict[str, bytes] = field(default_factory=dict)
    """By the path of their letters, which all events share."""
    _specimens: dict[tuple[str, str], Specimen] = field(default_factory=dict)
    _cards: set[str] = field(default_factory=set)

    @property
    def savings(self) -> dict[str, int]:
        """By event, newest first: exactly how many bytes compact storage saves."""
        return {
            event: sum(base.size * len(copies) for base, copies in series.values())
            - sum(map(len, self._shared(event).values()))
            for event, series in self._series.items()
        }

    def estimate_compact_size(self) -> int:
        """Going by one stamp of each series; the rest are made only as they are written."""
        size = len(self._blanks) * _BLANK_PICTURE_BYTES + len(self._name_fonts) * _LETTERS_BYTES
        for event, series in self._series.items():
            size += sum(map(len, (self._files[event] | self._shared(event)).values()))
            size += sum(len(base.stamp(next(iter(copies.values())))) * len(copies) for base, copies in series.values())
        return size

    def offer(self, compact: frozenset[str]) -> Downloads:
        by_folder = {paths.folder: paths for series in self._series.values() for paths in series}
        return Downloads(compact, self._specimens, frozenset(self._cards), by_folder)

    def jobs(self, compact: frozenset[str]) -> Iterator[Job]:
        yield from (partial(write_letters, *font) for font in self._name_fonts.items())
        yield from (partial(write_blank_picture, *blank) for blank in self._blanks.items())
        for event, series in self._series.items():
            whole = event not in compact
            yield partial(write_shared, self._files[event] | ({} if whole else self._shared(event)))
            for paths, (base, copies) in series.items():
                path = paths.pdf if whole else paths.stamp
                files = ((path(callsign), content) for callsign, content in copies.items())
                while batch := dict(islice(files, FILES_IN_A_JOB)):
                    yield partial(write_copies, base, whole, batch)

    def add_event(self, inputs: DesignInputs, results: Results, holders: dict[tuple[str, str], list[Holder]]) -> None:
        event = inputs.event
        is_open = event.window(results.now) == "open"
        self._series[event.id] = {}
        for award in event.rules.awards:
            self._add_specimen(inputs, award)
            if is_open and (issued := holders.get((event.id, award.id))):
                self._add_diplomas(inputs, award, issued, results.languages)
        if event.rules.diplomas.cards:
            series = card_series(inputs, card_design(inputs), load_lines(results, event) if is_open else {})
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
        self._files[event][blank_path(event, award.id, "json")] = blank.description
        self._blanks[blank_path(event, award.id, "jpg")] = series.base
        self._name_fonts |= blank.fonts

    def _add_specimen(self, inputs: DesignInputs, award: Award) -> None:
        event, holder = inputs.event.id, specimen_holder(inputs.event, award)
        series = diploma_series(inputs, design_of(inputs, award, low_resolution=True), award, [holder])
        picture, width, height = page_picture(series.pdf(holder.callsign))
        path = f"specimens/{event}/{award.id}.jpg"
        self._files[event][path] = picture
        self._specimens[event, award.id] = Specimen(path, width, height)

    def _add_series(self, event: str, folder: str, series: Series) -> None:
        base = series.base
        shared: tuple[str, ...] = (f"{folder}/{base.base_hash}/base.part",)
        if base.has_artwork:
            # Beside the awards' folders, since several may share it.
            shared = (f"diplomas/{event}/{fingerprint(base.prefix)}.part", *shared)
        self._series[event][SeriesPaths(folder, shared, base.base_hash)] = series

    def _shared(self, event: str) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        for paths, (base, _) in self._series[event].items():
            parts = (base.prefix, base.rest) if base.has_artwork else (base.pdf(b""),)
            files.update(zip(paths.shared, parts, strict=True))
        return files


def prepare_diplomas(results: Results, problems: Problems) -> DiplomaSet:
    """Designs every award, so that its faults are reported even while none of its diplomas is offered."""
    site, diplomas = results.site, DiplomaSet()
    look, holders = load_look(site, problems), load_holders(results)
    for event in site.events:
        inputs = design_inputs(site, event, look, results.languages, problems)
        warn_of_unused_keys(inputs)
        diplomas.add_event(inputs, results, holders)
    return diplomas
