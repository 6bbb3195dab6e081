"""The names of DXCC countries in a site's languages."""

from functools import cache

from babel import Locale

from site_builder.languages import Language
from site_builder.wording.phrases import say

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


def _parts_of_states(language: Language) -> dict[str, str]:
    return {
        "Alaska": say(language, "Alaska"),
        "Asiatic Russia": say(language, "Asiatic Russia"),
        "Asiatic Turkey": say(language, "Asiatic Turkey"),
        "Azores": say(language, "Azores"),
        "Balearic Islands": say(language, "Balearic Islands"),
        "Corsica": say(language, "Corsica"),
        "Crete": say(language, "Crete"),
        "Dodecanese": say(language, "Dodecanese"),
        "East Malaysia": say(language, "East Malaysia"),
        "England": say(language, "England"),
        "European Russia": say(language, "European Russia"),
        "European Turkey": say(language, "European Turkey"),
        "Hawaii": say(language, "Hawaii"),
        "Kaliningrad": say(language, "Kaliningrad"),
        "Madeira Islands": say(language, "Madeira"),
        "Northern Ireland": say(language, "Northern Ireland"),
        "Sardinia": say(language, "Sardinia"),
        "Scotland": say(language, "Scotland"),
        "Shetland Islands": say(language, "Shetland Islands"),
        "Sicily": say(language, "Sicily"),
        "Wales": say(language, "Wales"),
        "West Malaysia": say(language, "West Malaysia"),
    }


def country_name(name: str | None, language: Language) -> str:
    """A small island or territory that Babel does not know keeps its English name."""
    if not name:
        return ""
    return str(_parts_of_states(language).get(name) or language.locale.territories.get(_codes().get(name, ""), name))
