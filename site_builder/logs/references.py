"""References, such as castles and parks, among the words of a log's fields. No other text of those fields is kept."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import encoded, expand_to_rows, unchunked
from site_builder.logs.faults import Faults, flaws_in
from site_builder.radio.callsigns import clean
from site_builder.radio.patterns import apart, as_regex, chooses, is_shape

STORED_FIELD = "APP_AWARDSITE_REFERENCE"
BETWEEN_FIELDS = " \x1f "
_WORD = re.compile(r"[^\W_]+(?:[-/._][^\W_]+)*")
_STATE_OF_PARK = re.compile(r"(?<=[0-9])@[A-Z0-9]{1,3}-[A-Z0-9]{1,3}\b")  # K-0001@US-CA
_SUMMIT = re.compile(r"[A-Z0-9]{1,3}/[A-Z]{2}-[0-9]{3}")
LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2}(?:[A-X]{2})?)?)?")
# Where ADIF does not just drop the MY_.
_OF_THE_OTHER_STATION = {"MY_CITY": "QTH", "STX": "SRX", "STX_STRING": "SRX_STRING"}


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    """Makes one name of "My sig info", MY_SIG_INFO and MY_SIG_INFO_INTL."""
    letters = unicodedata.normalize("NFKD", name.upper().removesuffix("_INTL").replace("Ł", "L"))
    plain = "".join(filter(str.isalnum, letters))
    return "COMMENT" if plain == "COMMENTS" else plain or name


@dataclass(frozen=True)
class ReferenceRule:
    """Where an event looks for references, and their shapes. It is false for an event that has none."""

    fields: tuple[str, ...] = ()
    shapes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.shapes)

    @property
    def digest(self) -> str | None:
        """What a stored upload keeps of the rule that it was read by."""
        text = " ".join([*self._ranks, "like", *sorted(set(self.shapes))])
        return hashlib.sha256(text.encode()).hexdigest()[:12] if self else None

    def in_hunters_log(self) -> "ReferenceRule":
        """Gives the rule for a log in which the station is the other side."""
        fields = (_OF_THE_OTHER_STATION.get(name) or re.sub(r"(?<![^_])MY[_ ]", "", name) for name in self.fields)
        return replace(self, fields=tuple(fields))

    def in_stored_log(self) -> "ReferenceRule":
        """Gives the rule for a file that we wrote, whose other fields are not the sender's."""
        return replace(self, fields=())

    @cached_property
    def _ranks(self) -> dict[str, int]:
        names = dict.fromkeys(map(_plain, (STORED_FIELD, *self.fields))) if self else {}
        return {name: rank for rank, name in enumerate(names)}

    def rank(self, name: str) -> int | None:
        """Gives a field's or a column's place in the order of looking, if it has one."""
        return self._ranks.get(_plain(name))

    def text_of(self, fields: Iterable[tuple[str, str]]) -> str:
        """Makes a raw record's `places` of its fields, which are names and values."""
        if not self:
            return ""
        texts = [""] * len(self._ranks)
        for name, value in fields:
            if (rank := self.rank(name)) is not None:
                texts[rank] += f" {value}"
        return BETWEEN_FIELDS.join(texts)

    def found_in(self, places: str) -> list[str]:
        """Lists the references of the first field that has any."""
        for text in places.split("\x1f"):
            words = _WORD.findall(_STATE_OF_PARK.sub("", " ".join(map(clean, text.split()))))
            if found := [each for word in words for each in _references_in(self.shapes, word)]:
                return list(dict.fromkeys(found))
        return []

    def _likely_words(self, places: pa.ChunkedArray) -> pa.Array:
        """Blanks the words that cannot hold a reference. Comments all differ, and this leaves Python few to read."""
        words = pc.split_pattern(unchunked(places), " ")
        likely = "|".join([r"[^ -~]", *map(as_regex, self.forms)])
        kept = pc.if_else(pc.match_substring_regex(words.values, likely, ignore_case=True), words.values, "")
        return pc.binary_join(pa.ListArray.from_arrays(words.offsets, kept, mask=words.is_null()), " ")

    def columns(self, places: pa.ChunkedArray, had_more: pa.Array) -> dict[str, pa.Array]:
        """Gives `reference` and `more_references` of `contacts.LOG`."""
        texts = encoded(self._likely_words(places) if places.null_count < len(places) else places)
        found = [self.found_in(text) for text in texts.dictionary.to_pylist()]
        first = expand_to_rows(pa.array([each[0] if each else None for each in found], pa.string()), texts)
        more = expand_to_rows(pa.array([len(each) > 1 if each else None for each in found], pa.bool_()), texts)
        return {"reference": first, "more_references": pc.or_(more, had_more.is_valid()) if found else more}

    @property
    def forms(self) -> list[str]:
        """The shapes that are taken in, for messages."""
        return apart(self.shapes)[0]


def warn_of_several(log: pa.Table, faults: Faults) -> None:
    flaws_in(log, faults).add("record_has_several_references", "reference", log["more_references"])


NO_REFERENCES = ReferenceRule()


@lru_cache(maxsize=1 << 16)
def _references_in(shapes: tuple[str, ...], word: str) -> tuple[str, ...]:
    if is_shape(word, "-/._") and chooses(shapes, word):
        return (word,)
    if LOCATOR.fullmatch(word):
        lengths = {len(shape) for shape in shapes if "*" not in shape}
        starts = (word[:length] for length in range(len(word) - 2, 0, -2) if length in lengths)
        is_left_out = not chooses([shape for shape in shapes if shape.startswith("!")], word)
        return () if is_left_out else tuple(start for start in starts if chooses(shapes, start))[:1]
    # A sign that no shape has is only punctuation, as in SP5ZZA/ZS-002. But the end of a summit is no island.
    signs = [sign for sign in "/._" if sign in word and all(sign not in shape for shape in shapes)]
    if not signs or _SUMMIT.fullmatch(word):
        return ()
    return tuple(each for part in word.split(signs[0]) for each in _references_in(shapes, part))
