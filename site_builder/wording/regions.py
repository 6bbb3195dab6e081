"""What regions are called, who is in them, and where a hunter is from."""

from collections.abc import Iterator, Mapping, Sequence

from site_builder.config.eligibility import countries_of
from site_builder.config.event import Event
from site_builder.config.regions import POLAND, Region
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.wording.countries import country_name
from site_builder.wording.phrases import quoted, say


def region_name(site: Site, region: str | None, language: Language, event: Event | None = None) -> str:
    """The organiser's title, else a name that follows from what the region holds, else its key."""
    regions = event.regions if event else site.settings.regions
    if region is None or region not in regions:
        return region or say(language, "Unknown region")
    if title := regions[region].title:
        return language.text(title)
    return _name_from_places(site, regions, region, language) or region


def origin(site: Site, event: Event, regions: Sequence[str], language: Language) -> str:
    """Follows the word "hunters", like "from Poland"."""
    regions = [key for key in event.regions if key in regions]
    others = [region for key, region in event.regions.items() if key not in regions]
    if len(regions) > 1 and others == [Region(dxcc=[POLAND])]:
        return say(language, "from outside Poland")
    if [event.regions[key] for key in regions] == [Region(dxcc=[POLAND]), Region(continents=["EU"])] and all(
        other.takes_the_rest for other in others
    ):
        return say(language, "from Europe")
    return language.join([_origin(site, event, key, language) for key in regions], "or")


def region_rules(site: Site, event: Event, language: Language) -> Iterator[str]:
    regions = event.regions
    if len(regions) == 1:
        return
    names = {key: region_name(site, key, language, event) for key in regions}
    yield say(language, "Participants are divided into these regions: %(regions)s.", regions=", ".join(names.values()))
    for key, region in regions.items():
        name = quoted([names[key]], language)
        if any(other.takes_the_rest for other in _above(regions, key)):
            yield say(language, "The organiser decides who is in %(region)s.", region=name)
        elif names[key] == _name_from_places(site, regions, key, language):
            continue
        elif region.takes_the_rest:
            yield say(language, "%(region)s covers everyone else.", region=name)
        elif places := _places(site, region, language):
            yield say(language, "%(region)s covers %(places)s.", region=name, places=language.join(places))
    if any(_is_unclear(site, regions, key, language) for key in regions):
        yield say(language, "If you fit more than one of them, the first one applies.")
    yield say(
        language,
        "Your region is that of your home callsign, unless you make all your contacts from one other region.",
    )


def _above(regions: Mapping[str, Region], key: str) -> list[Region]:
    return list(regions.values())[: list(regions).index(key)]


def _name_from_places(site: Site, regions: Mapping[str, Region], key: str, language: Language) -> str | None:
    own, above = regions[key], _above(regions, key)
    if any(other.takes_the_rest for other in above) or own.prefixes or own.callsigns:
        return None
    if own.takes_the_rest:
        return say(language, "Rest of the world") if above else say(language, "World")
    if len(own.dxcc) + len(own.continents) > 1:
        return None
    if own.dxcc:
        return _country(site, own.dxcc[0], language)
    whole, rest = _continent_names(own.continents[0], language)
    return rest if any(own.continents[0] in _continents_of(site, other) for other in above) else whole


def _origin(site: Site, event: Event, key: str, language: Language) -> str:
    own, name = event.regions[key], region_name(site, key, language, event)
    if name != _name_from_places(site, event.regions, key, language):
        if own.callsigns and not (own.dxcc or own.continents or own.prefixes):
            return say(language, "on the list %(region)s", region=quoted([name], language))
        return say(language, "in the %(region)s region", region=quoted([name], language))
    above = [(other.dxcc, other.continents) for other in _above(event.regions, key)]
    if own.takes_the_rest:
        is_not_europe = above in ([([], ["EU"])], [([POLAND], []), ([], ["EU"])])
        return say(language, "from outside Europe") if is_not_europe else say(language, "from the rest of the world")
    if own.continents == ["EU"] and above == [([POLAND], [])]:
        return say(language, "from Europe outside Poland")
    # Other languages inflect a name after "from", so the likeliest have phrases of their own.
    phrases = {
        say(language, "Europe"): say(language, "from Europe"),
        say(language, "Rest of Europe"): say(language, "from the rest of Europe"),
    }
    by_dxcc = {
        POLAND: say(language, "from Poland"),
        230: say(language, "from Germany"),
        227: say(language, "from France"),
        281: say(language, "from Spain"),
        248: say(language, "from Italy"),
        288: say(language, "from Ukraine"),
    }
    known = by_dxcc.get(own.dxcc[0]) if own.dxcc else phrases.get(name)
    return known or say(language, "from %(place)s", place=name)


def _places(site: Site, region: Region, language: Language) -> list[str]:
    places = [continent_name(code, language) for code in region.continents]
    places += [_country(site, number, language) for number in region.dxcc]
    places += [call for call in region.callsigns if call not in site.settings.hidden]
    if region.prefixes:
        prefixes = language.join(region.prefixes, "or")
        places.append(say(language, "callsigns that start with %(prefixes)s", prefixes=prefixes))
    return places


def _is_unclear(site: Site, regions: Mapping[str, Region], key: str, language: Language) -> bool:
    """Whether a region above takes some of those whom this one names, and no "Rest of" says so."""
    own = regions[key]
    if own.takes_the_rest:
        return False
    says_so = not own.title and _name_from_places(site, regions, key, language)
    return any(
        own.callsigns
        or other.callsigns
        or own.prefixes
        or other.prefixes
        or set(own.dxcc) & set(other.dxcc)
        or set(other.continents) & _continents_of(site, own)
        or (set(own.continents) & _continents_of(site, other) and not says_so)
        for other in _above(regions, key)
    )


def _continents_of(site: Site, region: Region) -> set[str]:
    """Those in which the region has some land."""
    if region.dxcc in ([], [POLAND]) and not region.prefixes:  # spares most sites the reading of the country file
        return {*region.continents, *(["EU"] if region.dxcc else [])}
    countries = countries_of(site)
    found = [country for country in countries.every() if country.name in map(countries.names.get, region.dxcc)]
    found += filter(None, map(countries.locate, region.prefixes))
    return {*region.continents, *(country.continent for country in found)}


def _country(site: Site, number: int, language: Language) -> str:
    if number == POLAND:
        return say(language, "Poland")
    return country_name(countries_of(site).names.get(number), language) or f"DXCC {number}"


def continent_name(code: str, language: Language) -> str:
    return _continent_names(code, language)[0]


def _continent_names(code: str, language: Language) -> tuple[str, str]:
    return {
        "AF": (say(language, "Africa"), say(language, "Rest of Africa")),
        "AN": (say(language, "Antarctica"), say(language, "Antarctica")),
        "AS": (say(language, "Asia"), say(language, "Rest of Asia")),
        "EU": (say(language, "Europe"), say(language, "Rest of Europe")),
        "NA": (say(language, "North America"), say(language, "Rest of North America")),
        "OC": (say(language, "Oceania"), say(language, "Rest of Oceania")),
        "SA": (say(language, "South America"), say(language, "Rest of South America")),
    }[code]
