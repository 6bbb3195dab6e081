"""All the copies of one award's diploma."""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from site_builder.config.awards import Award
from site_builder.diplomas.designs.classic import Classic
from site_builder.diplomas.designs.design import Design
from site_builder.diplomas.designs.inputs import DesignInputs
from site_builder.diplomas.designs.overlay import Overlay
from site_builder.diplomas.designs.watermarks import add_marks
from site_builder.diplomas.drawing.pdf_objects import A4
from site_builder.diplomas.drawing.stamping import Base, StampContent, make_base
from site_builder.diplomas.holders import FieldFormatter, Holder
from site_builder.problems import stop

LONGEST_ADDRESS = 1000


class Series(NamedTuple):
    base: Base
    copies: dict[str, StampContent]
    """By callsign."""

    def pdf(self, callsign: str) -> bytes:
        return self.base.pdf(self.base.stamp(self.copies[callsign]))


def entry_url(inputs: DesignInputs, callsign: str) -> str:
    settings = inputs.site.settings
    address = f"{settings.base_url}{settings.languages[0]}/call/{callsign}.html#{inputs.event.id}"
    if not address.isascii():
        address = quote(address, safe="%/:#@[]!$&'()*+,;=")
    if len(address) > LONGEST_ADDRESS:
        raise stop(*inputs.site.source.at("base_url"), "this address is too long for a QR code", "use a shorter one")
    return address


def design_of(inputs: DesignInputs, award: Award, pixels: int | None = None) -> Design:
    """With `pixels`, the artwork is only good enough for a picture of that size."""
    if artwork := inputs.artwork(award, "artwork", A4):
        design = Overlay(inputs, award, artwork, artwork.for_screen(pixels) if pixels else artwork.prefix).design()
    else:
        design = Classic(inputs, award).design()
    if not inputs.event.rules.diplomas.names:
        design.name = None
    add_marks(design, inputs)
    return design


def diploma_series(inputs: DesignInputs, design: Design, award: Award, holders: Sequence[Holder]) -> Series:
    formatter = FieldFormatter(inputs.languages)
    design.reserve(formatter.alphabets())
    first = inputs.languages[0]
    title = f"{first.text(award.title)}, {first.text(inputs.event.rules.title)}"
    copies = {
        holder.callsign: StampContent(
            f"{holder.callsign}: {title}",
            entry_url(inputs, holder.callsign),
            [design.draw(formatter.values(holder), holder.kind, holder.mark)],
        )
        for holder in holders
    }
    return series_of(inputs, design, copies)


def series_of(inputs: DesignInputs, design: Design, copies: dict[str, StampContent]) -> Series:
    """This uses up the design."""
    base = make_base(design.canvas, design.fixed, design.qr, design.link, inputs.languages[0].code)
    return Series(base, copies)
