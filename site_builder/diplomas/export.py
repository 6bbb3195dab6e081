"""Whole PDFs for the organiser, outside a build: a specimen, and the holders' own."""

import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.diplomas.cards import card_design, card_series, load_lines, specimen_lines
from site_builder.diplomas.designs.inputs import DesignInputs, design_inputs, warn_of_unused_keys
from site_builder.diplomas.designs.look import load_look
from site_builder.diplomas.designs.watermarks import grid
from site_builder.diplomas.downloads import file_name
from site_builder.diplomas.drawing.canvas import LocatedText
from site_builder.diplomas.drawing.pictures import render
from site_builder.diplomas.holders import Holder, load_holders, specimen_holder
from site_builder.diplomas.series import Series, design_of, diploma_series
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.numbering.numbers import and_more
from site_builder.standings.results import Results
from site_builder.support.files import SOURCE_FOLDERS

PNG_PIXELS = 2000
SPECIMEN_NAME = "Name Surname"


def refuse_site_folders(site: Site, target: Path) -> None:
    """Refuses a target in the site's folders, where it could replace artwork, be read as a log, or be published."""
    for name in (*SOURCE_FOLDERS, "output"):
        if target.resolve().is_relative_to(site.root / name):
            raise Stop.at(Place(target.as_posix()), "export_inside_site", folder=name)


def specimen(inputs: DesignInputs, award: Award | None, callsign: str, with_grid: bool) -> bytes:
    """Makes a specimen of an award's diploma, or without an award, of the event's QSL card."""
    warn_of_unused_keys(inputs)
    design = design_of(inputs, award) if award else card_design(inputs)
    if (name := design.name) and not name.callsign_matrix:
        # No published file has a name, but the organiser who placed it wants to see where it stands.
        words = LocatedText(SPECIMEN_NAME, inputs.place(None, "fields", "name"))
        design.fixed += design.canvas.text(words, name.style, name.x, name.y, name.width, name.align)
    if with_grid:
        design.add_layer("specimen", grid(design.canvas))
    if award:
        series = diploma_series(inputs, design, award, [specimen_holder(inputs.event, award, callsign)])
    else:
        series = card_series(inputs, design, {callsign: specimen_lines(inputs.event, callsign)}, "specimen")
    return series.pdf(callsign)


def as_png(pdf: bytes) -> bytes:
    file = io.BytesIO()
    render(pdf, PNG_PIXELS).save(file, "PNG", compress_level=3)
    return file.getvalue()


class Batch(NamedTuple):
    series: Series
    names: dict[str, str]
    """The files' names, by callsign."""


@dataclass
class Export:
    results: Results
    awards: list[tuple[Event, Award]]
    callsigns: Collection[str]
    """Empty for everyone."""
    problems: Problems

    def diplomas(self, drafts: bool) -> Iterator[Batch]:
        inputs_by_event = self._all_inputs()
        holders = {event: load_holders(self.results, inputs.event) for event, inputs in inputs_by_event.items()}
        for event, award in self.awards:
            wanted = [holder for holder in holders[event.id].get(award.id, ()) if self._wants(holder.callsign)]
            if not drafts:
                wanted = self._recorded(event, award, wanted)
            if wanted:
                inputs = inputs_by_event[event.id]
                names = {
                    h.callsign: file_name(event.id, f"{award.id}-draft" if h.mark else award.id, h.callsign)
                    for h in wanted
                }
                yield Batch(diploma_series(inputs, design_of(inputs, award), award, wanted), names)

    def cards(self) -> Iterator[Batch]:
        for event_id, inputs in self._all_inputs().items():
            if lines := {
                call: own for call, own in load_lines(self.results, inputs.event).items() if self._wants(call)
            }:
                names = {callsign: file_name(event_id, None, callsign) for callsign in lines}
                yield Batch(card_series(inputs, card_design(inputs), lines), names)

    def _all_inputs(self) -> dict[str, DesignInputs]:
        site, languages = self.results.site, self.results.languages
        look = load_look(site, self.problems)
        return {event.id: design_inputs(site, event, look, languages, self.problems) for event, _ in self.awards}

    def _wants(self, callsign: str) -> bool:
        return not self.callsigns or callsign in self.callsigns

    def _recorded(self, event: Event, award: Award, holders: list[Holder]) -> list[Holder]:
        if left_out := [holder.callsign for holder in holders if holder.mark]:
            place, whose = Place(f"events/{event.id}/issued.csv"), and_more(left_out[0], len(left_out) - 1)
            self.problems.add_warning(place, "export_without_number", award=award.id, whose=whose)
        return [holder for holder in holders if not holder.mark]
