"""What an event with `final` keeps of the site's regions and of the country file, in two files beside its rules.

Builds keep both current until that day has passed. From then on the event is scored by them.
"""

from functools import lru_cache
from pathlib import Path

from site_builder.config.base import Model
from site_builder.config.event import Event
from site_builder.config.shared_keys import Region, Regions
from site_builder.config.site import Site
from site_builder.radio.countries import SHIPPED, country_text

FROZEN_REGIONS, FROZEN_COUNTRIES = FROZEN_FILES = ("frozen-regions.toml", "frozen-cty.csv")
_ABOUT = """\
Written by awardsite: {what} that this event keeps once its results are final.
Commit it with the event's other files. If you delete it, the next build takes today's."""


class FrozenRegions(Model):
    regions: Regions


def country_file(site: Site, event: Event | None = None) -> Path:
    """The one that is in force: a final event's, else the site's own, else the built-in one."""
    own = site.root / "cty.csv"
    return (event and event.frozen_countries) or (own if own.is_file() else SHIPPED)


def frozen_texts(site: Site, event: Event) -> dict[str, str]:
    """By file name: what is in force for the event, as a build would record it."""
    if not event.state.final:
        return {}
    path = country_file(site, event)
    regions = _comment(_ABOUT.format(what="the site's regions")) + _regions_text(event.site_regions)
    countries = country_text(path) if event.frozen_countries else _countries_text(path, country_text(path))
    return {FROZEN_REGIONS: regions, FROZEN_COUNTRIES: countries}


def files_to_freeze(site: Site) -> dict[Path, bytes | None]:
    """The files that a build must write. None deletes one, so that a later `final` does not bring it back."""
    changes: dict[Path, bytes | None] = {}
    for event in site.events:
        texts = frozen_texts(site, event)
        for name, in_force in zip(FROZEN_FILES, (event.frozen_regions, event.frozen_countries), strict=True):
            path = event.folder / name
            # git may change line ends on Windows.
            held = path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else None
            wanted = texts[name].encode() if texts else None
            if not in_force and held != wanted:
                changes[path] = wanted
    return changes


def _comment(text: str) -> str:
    return "".join(f"# {line}".rstrip() + "\n" for line in text.splitlines())


def _regions_text(regions: dict[str, Region]) -> str:
    import tomlkit  # a site without `final` does not need it

    tables = {name: region.model_dump(exclude_defaults=True, warnings=False) for name, region in regions.items()}
    return tomlkit.dumps({"regions": tables})


@lru_cache(maxsize=2)
def _countries_text(path: Path, text: str) -> str:
    notice = SHIPPED.with_name("cty.NOTICE.txt").read_text("utf-8") if path == SHIPPED else ""
    return _comment(_ABOUT.format(what="the country file")) + _comment(notice) + text
