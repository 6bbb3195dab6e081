"""The theme's colours and fonts, and the colours that follow from them for one diploma."""

from dataclasses import dataclass
from pathlib import Path

from site_builder.config.base import ValidationContext
from site_builder.config.diplomas import FONTS, Level, ThemeLook
from site_builder.config.site import Site
from site_builder.config.theme import theme_file_name, theme_folders
from site_builder.config.toml_file import read_toml, validate
from site_builder.diplomas.drawing.canvas import BLACK, WHITE, Colour
from site_builder.diplomas.drawing.fonts import Typeface, with_fallbacks
from site_builder.problems import Place, Problems


@dataclass(frozen=True)
class Palette:
    paper: Colour
    text: Colour
    soft: Colour
    """For the second language and for labels."""
    ink: Colour
    """The event's colour, strong enough to be read on the paper."""
    deep_ink: Colour
    """The same, stronger still."""
    deep: Colour
    """The event's colour as a background for metal."""
    metal: Colour
    shade: Colour
    """The metal, strong enough to be read on the paper."""
    gleam: Colour

    def tint(self, strength: float) -> Colour:
        return self.paper.towards(self.ink, strength)


@dataclass(frozen=True)
class Look:
    colours: dict[str, Colour]
    fonts: dict[str, tuple[Typeface, ...]]
    """By use: heading, callsign, text, second and label."""

    def palette(self, event_colour: str | None, level: Level) -> Palette:
        paper, text = self.colours["paper"], self.colours["text"]
        colour = Colour.of(event_colour) if event_colour else self.colours["colour"]
        ink = colour.readable_on(paper, 6)
        metal = self.colours.get(level, ink)
        return Palette(
            paper=paper,
            text=text.readable_on(paper, 7),
            soft=text.towards(paper, 0.36).readable_on(paper, 4.5),
            ink=ink,
            deep_ink=colour.readable_on(paper, 11),
            deep=colour.towards(BLACK, 0.2).readable_on(WHITE, 10),
            metal=metal,
            shade=metal.readable_on(paper, 4.2),
            gleam=metal.towards(WHITE, 0.62),
        )


def load_font(name: str, folder: Path, source: Place, problems: Problems) -> tuple[Typeface, ...]:
    """A font that cannot be used is reported, and one of ours stands in so that other faults are found too."""
    if name in FONTS:
        return with_fallbacks(name)
    face = Typeface(name, (folder / name).read_bytes())
    if face.is_usable:
        return (face,)
    problems.add_error(source, "font_unreadable", name=name)
    return with_fallbacks("sans")


def load_look(site: Site, problems: Problems) -> Look:
    """The built-in look.toml, with the keys of the site's own over it."""
    look = Look({}, {})
    for path in (folder / "diploma/look.toml" for folder in reversed(theme_folders(site))):
        if not path.is_file() or not (parsed := read_toml(path, theme_file_name(site, path), problems)):
            continue
        raw, source = parsed
        given = validate(ThemeLook, source, ValidationContext(path.parent, raw), problems)
        for key, value in given.model_dump(exclude_none=True).items() if given else ():
            if key.endswith("_font"):
                look.fonts[key.removesuffix("_font")] = load_font(value, path.parent, source.place(key), problems)
            else:
                look.colours[key] = Colour.of(value)
    return look
