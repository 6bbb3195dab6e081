"""All the copies of one award's diploma."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from site_builder.config.awards import Award
from site_builder.diplomas.designs.classic import Classic
from site_builder.diplomas.designs.design import Design
from site_builder.diplomas.designs.inputs import Brief
from site_builder.diplomas.designs.overlay import Overlay
from site_builder.diplomas.designs.watermarks import add_marks
from site_builder.diplomas.drawing.pdf_objects import A4
from site_builder.diplomas.drawing.stamping import Base, Personal, make_base
from site_builder.diplomas.holders import Filling, Holder
from site_builder.problems import stop

LONGEST_ADDRESS = 1000


class Series(NamedTuple):
    base: Base
    copies: dict[str, Personal]
    """By callsign."""

    def pdf(self, callsign: str) -> bytes:
        return self.base.whole(self.base.stamp(self.copies[callsign]))


def entry_url(brief: Brief, callsign: str) -> str:
    settings = brief.site.settings
    address = f"{settings.base_url}{settings.languages[0]}/call/{callsign}.html#{brief.event.id}"
    if not address.isascii():
        address = quote(address, safe="%/:#@[]!$&'()*+,;=")
    if len(address) > LONGEST_ADDRESS:
        raise stop(*brief.site.source.at("base_url"), "this address is too long for a QR code", "use a shorter one")
    return address


def design_of(brief: Brief, award: Award, proof: bool = False) -> Design:
    """A proof has its artwork at the resolution of a screen."""
    if artwork := brief.artwork(award, "artwork", A4):
        design = Overlay(brief, award, artwork, artwork.proof if proof else artwork.sheet).design()
    else:
        design = Classic(brief, award).design()
    add_marks(design, brief)
    return design


def diploma_series(brief: Brief, design: Design, award: Award, holders: Sequence[Holder]) -> Series:
    filling = Filling(brief.languages)
    design.reserve(filling.alphabets())
    first = brief.languages[0]
    title = f"{first.text(award.title)}, {first.text(brief.event.rules.title)}"
    copies = {
        holder.callsign: Personal(
            f"{holder.callsign}: {title}",
            entry_url(brief, holder.callsign),
            [design.draw(filling.values(holder), holder.kind, holder.mark)],
        )
        for holder in holders
    }
    return series_of(brief, design, copies)


def series_of(brief: Brief, design: Design, copies: dict[str, Personal]) -> Series:
    """This uses up the design."""
    base = make_base(design.canvas, design.fixed, design.qr, design.link, brief.languages[0].code)
    return Series(base, copies)
