"""What regions and countries are called, who is in them, and where a hunter is from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from babel import Locale

from site_builder.config.event import Event
from site_builder.config.languages import Language, quoted, say
from site_builder.config.shared_keys import POLAND, Region
from site_builder.config.site import Site
from site_builder.radio.patterns import apart
from site_builder.rules.eligibility import countries_of
from site_builder.rules.wording.patterns import patterns_text

# Where the country file's name is not the one that Babel's English list has.
_CODES = {
    "Aland Islands": "AX",
    "Bosnia-Herzegovina": "BA",
    "Bouvet": "BV",
    "Brunei Darussalam": "BN",
    "Cote d'Ivoire": "CI",
    "Curacao": "CW",
    "Czech Republic": "CZ",
    "DPR of Korea": "KP",
    "Dem. Rep. of the Congo": "CD",
    "Fed. Rep. of Germany": "DE",
    "Hong Kong": "HK",
    "Kingdom of Eswatini": "SZ",
    "Macao": "MO",
    "Mariana Islands": "MP",
    "Myanmar": "MM",
    "Palestine": "PS",
    "Pitcairn Island": "PN",
    "Republic of Korea": "KR",
    "Republic of Kosovo": "XK",
    "Republic of South Sudan": "SS",
    "Republic of the Congo": "CG",
    "Reunion Island": "RE",
    "Sao Tome & Principe": "ST",
    "Slovak Republic": "SK",
    "St. Barthelemy": "BL",
    "St. Vincent": "VC",
    "The Gambia": "GM",
    "Timor - Leste": "TL",
    "Tokelau Islands": "TK",
    "US Virgin Islands": "VI",
    "Wallis & Futuna Islands": "WF",
}


@cache
def _codes() -> dict[str, str]:
    return {name: code for code, name in Locale("en").territories.items()} | _CODES


_PARTS_OF_STATES: dict[str, Callable[[Language], str]] = {
    "Alaska": lambda language: say(language, "Alaska"),
    "Asiatic Russia": lambda language: say(language, "Asiatic Russia"),
    "Asiatic Turkey": lambda language: say(language, "Asiatic Turkey"),
    "Azores": lambda language: say(language, "Azores"),
    "Balearic Islands": lambda language: say(language, "Balearic Islands"),
    "Corsica": lambda language: say(language, "Corsica"),
    "Crete": lambda language: say(language, "Crete"),
    "Dodecanese": lambda language: say(language, "Dodecanese"),
    "East Malaysia": lambda language: say(language, "East Malaysia"),
    "England": lambda language: say(language, "England"),
    "European Russia": lambda language: say(language, "European Russia"),
    "European Turkey": lambda language: say(language, "European Turkey"),
    "Hawaii": lambda language: say(language, "Hawaii"),
    "Kaliningrad": lambda language: say(language, "Kaliningrad"),
    "Madeira Islands": lambda language: say(language, "Madeira"),
    "Northern Ireland": lambda language: say(language, "Northern Ireland"),
    "Sardinia": lambda language: say(language, "Sardinia"),
    "Scotland": lambda language: say(language, "Scotland"),
    "Shetland Islands": lambda language: say(language, "Shetland Islands"),
    "Sicily": lambda language: say(language, "Sicily"),
    "Wales": lambda language: say(language, "Wales"),
    "West Malaysia": lambda language: say(language, "West Malaysia"),
}


def country_name(name: str | None, language: Language) -> str:
    """A small island or territory that Babel does not know keeps its English name."""
    if not name:
        return ""
    if name in _PARTS_OF_STATES:
        return _PARTS_OF_STATES[name](language)
    return str(language.locale.territories.get(_codes().get(name, ""), name))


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
    regions, hidden = event.regions, site.settings.hidden
    if len(regions) == 1 and not any(region.prefixes for region in regions.values()):
        return
    names = {key: region_name(site, key, language, event) for key in regions}
    yield say(language, "Participants are divided into these regions: %(regions)s.", regions=", ".join(names.values()))
    for key, region in regions.items():
        name = quoted([names[key]], language)
        if any(other.takes_the_rest and not other.prefixes for other in _above(regions, key)):
            yield say(language, "The organiser decides who is in %(region)s.", region=name)
        elif names[key] == _name_from_places(site, regions, key, language):
            continue
        elif region.takes_the_rest:
            yield say(language, "%(region)s covers everyone else.", region=name)
        elif places := _places(site, region, language):
            yield say(language, "%(region)s covers %(places)s.", region=name, places=language.join(places))
        if prefixes := _prefixes_text([each for each in apart(region.prefixes)[1] if each not in hidden], language):
            yield say(
                language,
                "%(region)s leaves out callsigns that start with %(prefixes)s.",
                region=name,
                prefixes=prefixes,
            )
    if any(_is_unclear(site, regions, key, language) for key in regions):
        yield say(language, "If you fit more than one of them, the first one applies.")
    yield say(
        language,
        "Your region is that of your home callsign, unless you make all your contacts from one other region.",
    )
    yield say(language, "Where you were follows from how you signed: a prefix such as DL/ counts, /MM and /AM do not.")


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
    if prefixes := _prefixes_text(apart(region.prefixes)[0], language):
        places.append(say(language, "callsigns that start with %(prefixes)s", prefixes=prefixes))
    return places


def _prefixes_text(prefixes: Sequence[str], language: Language) -> str:
    return patterns_text([f"{prefix}*" for prefix in prefixes], language, as_prefixes=True)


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
    found += filter(None, map(countries.locate, apart(region.prefixes)[0]))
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
