"""The most that a hunter could collect by making every possible contact.

These are upper bounds on the rules, used for warnings only. They are never lower than a real score.
"""

from collections import Counter
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from functools import cached_property
from math import prod

from site_builder.config.awards import Need
from site_builder.config.contact_values import BY_PLURAL, VALUES
from site_builder.radio.patterns import is_pattern
from site_builder.rules.checks.possible import ContactSet, Possible, is_countless
from site_builder.rules.eligibility import in_region, letters_offered

# How many stations a pattern stands for: enough for the largest threshold at the smallest value.
COUNTLESS = 10**18


def _number_of(stations: Iterable[str]) -> int:
    return sum(COUNTLESS if is_pattern(station) else 1 for station in stations)


class Ceilings:
    """For the contacts that count toward an award, from one region."""

    def __init__(self, possible: Possible, useful: ContactSet, region: str | None) -> None:
        self.possible, self.region, self.event = possible, region, possible.event
        rules = self.event.rules
        useful = useful._replace(regions=frozenset([region]))
        self._bonus_rows = [(possible.fitting(row), row) for row in rules.bonuses]
        self._caps = [
            (possible.stations(row.stations), possible.sure_stations(row.stations), row.points) for row in rules.caps
        ]
        factors = [(possible.fitting(row), possible.surely_fitting(row), row.value) for row in rules.factors]
        # By station and by what makes it count again: the contacts that score, each with its highest value.
        self.scoring: dict[str, dict[frozenset[str], list[tuple[ContactSet, Decimal]]]] = {}
        for row, subsets in zip(rules.points, possible.by_row, strict=True):
            repeat = frozenset(rules.contacts.repeat if row.repeat is None else row.repeat)
            for subset in (subset for subset in map(useful.cut, subsets) if not subset.is_empty):
                for station in subset.stations:
                    own = subset._replace(stations=frozenset([station]))
                    value = row.value * prod(_highest_effect(own, *factor) for factor in factors)
                    self.scoring.setdefault(station, {}).setdefault(repeat, []).append((own, value))

    def contacts(self, stations: Iterable[str]) -> int:
        workable = [station for station in stations if station in self.scoring]
        most = sum(_number_of([station]) * self._contacts_with(station) for station in workable)
        for limit in self.event.rules.limits:
            fitting, subsets = self.possible.surely_fitting(limit), self._subsets(workable)
            if all(fitting.cut(subset) == subset for subset in subsets):
                most = min(most, limit.contacts * self._slots(subsets, limit.per))
        return most

    def _contacts_with(self, station: str) -> int:
        slots = sum(
            self._slots([some for some, _ in priced], repeat) for repeat, priced in self.scoring[station].items()
        )
        gap, (start, end) = self.event.rules.contacts.gap_minutes, self.event.period
        return min(slots, (end - start) // timedelta(minutes=gap) + 1) if gap else slots

    @cached_property
    def points(self) -> Decimal:
        each = {station: self._before_bonuses(station) for station in self.scoring}
        capped = sum(
            _number_of([one]) * self._capped(one, points + self._bonuses([one])) for one, points in each.items()
        )
        plain = sum(_number_of([station]) * points for station, points in each.items())
        values = (value for rows in self.scoring.values() for priced in rows.values() for _, value in priced)
        by_number = self.contacts(self.scoring) * max(values, default=Decimal(0))
        return Decimal(min(capped, min(plain, by_number) + self._bonuses(self.scoring))) * self._multiplier()

    def _multiplier(self) -> int:
        multiplier = self.event.rules.multiplier
        if not multiplier:
            return 1
        stations, kind = self._workable(multiplier.stations), BY_PLURAL[multiplier.distinct].name
        return min(self.contacts(stations), self._slots(self._subsets(stations), [kind]))

    def toward(self, need: Need) -> int:
        """The most that can be had of what a plain need counts."""
        if need.awards:
            return len(set(need.awards))
        if need.spell:
            givers = {station for letter in need.word for station in self._givers(need, letter)}
            given = min(len(need.word) - len(self.lacking_letters(need)), _number_of(givers))
            return given + _number_of(self._workable(need.jokers))
        stations = self._workable(need.stations)
        kind = BY_PLURAL[need.distinct or "stations"].name
        if VALUES[kind].follows_from == "stations" or is_countless(self._subsets(stations), kind):
            return min(self._slots(self._subsets(stations), [kind]), self.contacts(stations))
        offered = {station: self.possible.variety(self._subsets([station]), kind) for station in stations}
        offering: Counter[frozenset[object]] = Counter()
        for station, values in offered.items():
            offering[values] += _number_of([station])
        on_each: Counter[object] = Counter()
        for values, stations_offering in offering.items():
            on_each.update(dict.fromkeys(values - {None}, stations_offering))
        # A station that counts only once is worked on one band, however many it could be worked on.
        usable = sum(_number_of([one]) * min(len(values), self._contacts_with(one)) for one, values in offered.items())
        usable = min(usable, self.contacts(stations))
        return min(sum(count >= need.stations_each for count in on_each.values()), usable // need.stations_each)

    def lacking_letters(self, need: Need) -> list[str]:
        """Finds the letters of a word for which there are too few stations."""
        given = Counter({letter: _number_of(self._givers(need, letter)) for letter in need.word})
        return list((Counter(need.word) - given).elements())

    def _givers(self, need: Need, letter: str) -> list[str]:
        if need.named_letters:
            return self._workable(need.givers(letter))
        return [one for one in self._workable(need.stations) if is_pattern(one) or letter in letters_offered(need, one)]

    def _workable(self, names: list[str] | None) -> list[str]:
        return [station for station in self.possible.stations(names) if station in self.scoring]

    def _subsets(self, stations: Iterable[str]) -> list[ContactSet]:
        return [subset for station in stations for priced in self.scoring[station].values() for subset, _ in priced]

    def _slots(self, subsets: list[ContactSet], keys: Iterable[str]) -> int:
        kinds = {key for key in keys if key != "mode_group" or "mode" not in keys}
        return prod(self._different(subsets, kind) for kind in kinds) if subsets else 0

    def _different(self, subsets: list[ContactSet], kind: str) -> int:
        if is_countless(subsets, kind):
            return COUNTLESS
        values = self.possible.variety(subsets, kind)
        most = _number_of(values) if VALUES[kind].follows_from == "stations" else len(values)
        return min(most, len(self.event.groups)) if kind == "group" else most

    def _before_bonuses(self, station: str) -> Decimal:
        total = Decimal(0)
        for repeat, priced in self.scoring[station].items():
            apart = sum(self._slots([subset], repeat) * value for subset, value in priced)
            together = self._slots([subset for subset, _ in priced], repeat) * max(value for _, value in priced)
            total += min(apart, together)
        return total

    def _bonuses(self, stations: Iterable[str]) -> Decimal:
        total = Decimal(0)
        for fitting, bonus in self._bonus_rows:
            subsets = map(fitting.cut, self._subsets(stations))
            firsts = self._slots([subset for subset in subsets if not subset.is_empty], bonus.per)
            total += bonus.value * min(firsts, self.contacts(stations))
        return total

    def _capped(self, station: str, points: Decimal) -> Decimal:
        for stations, sure, cap in self._caps:
            if station in stations:
                most = in_region(cap, self.region)
                return points if most is None or station not in sure else min(points, most)
        return points


def _highest_effect(contacts: ContactSet, fitting: ContactSet, sure: ContactSet, factor: Decimal) -> Decimal:
    if contacts.cut(sure) == contacts:
        return factor
    return Decimal(1) if contacts.cut(fitting).is_empty else max(factor, Decimal(1))
