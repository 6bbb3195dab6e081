"""Takes out of file names and warnings whatever the site does not publish anyway."""

import re
from functools import cached_property

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.database import Reader
from site_builder.problems import printable
from site_builder.radio.bands import BANDS
from site_builder.radio.modes import MODES

GAP = "…"
# A quoted value comes straight from a log: it may be a name, or the callsign of a private contact.
_EXAMPLE = re.compile(r"(?::|, the first being) '.*'", re.DOTALL)
_QUOTED = re.compile(r"(?<!\w)'.*'(?!\w)", re.DOTALL)
_WORD = re.compile(r"[^\W_]+")
_LIKE_A_CALLSIGN = re.compile(r"(?i:[^\W\d]\d+[^\W\d])|^[A-Z]+\d+$|^\d[A-Z]+\d+$")
_HARMLESS = {"REG1TEST", *MODES, *map(str.upper, BANDS)}


def hidden_pattern(site: Site, event: Event | None) -> re.Pattern[str]:
    """Hidden callsigns as people type them, but not a station of the event, nor the start of a longer callsign."""
    calls = sorted(set(site.settings.hidden) - set(event.stations if event else ()), key=len, reverse=True)
    spellings = "|".join(re.escape(call).replace(r"\-", "[-_ ]?").replace("0", "[0Ø]") for call in calls)
    # SP5ZZAlog and SP5ZZA2 hold SP5ZZA, but SP5ZZAB does not, nor does NL-5551 hold NL-555.
    return re.compile(f"(?:{spellings or '(?!)'})(?!(?-i:[A-Z]{{1,2}})(?![A-Z])|(?<=[0-9])[0-9])", re.IGNORECASE)


class Censor:
    """For the text of one event that comes from its logs, and so passes through no view."""

    def __init__(self, site: Site, event: Event, public: Reader) -> None:
        self._event = event
        self._public = public
        self._hidden = set(site.settings.hidden)
        self._hidden_call = hidden_pattern(site, event)
        self._known = _HARMLESS | set(event.stations) | set(_WORD.findall(event.id.upper()))

    def hides(self, callsign: str) -> bool:
        return callsign in self._hidden

    def text(self, text: str) -> str:
        """Without hidden callsigns, and without any other that has no result in the event."""
        text = self._hidden_call.sub(GAP, printable(text))
        return _WORD.sub(lambda word: word[0] if self._is_public(word[0]) else GAP, text)

    def cause(self, cause: str) -> str:
        """Of a problem: also without the values that it quotes."""
        return self.text(_QUOTED.sub(f"'{GAP}'", _EXAMPLE.sub("", cause)))

    @cached_property
    def _published(self) -> set[str]:
        return set(self._public.column("select callsign from public_results where event = ?", self._event.id))

    def _is_public(self, word: str) -> bool:
        return not _LIKE_A_CALLSIGN.search(word) or word.upper() in self._known or word.upper() in self._published
