"""Random events with the rarer rules too: references, classes, patterns, all values, trees of needs, and no end."""

from dataclasses import replace

from tests.standings.scoring.random_events import FACETS, Inventor

REFERENCES = ["ZS-001", "ZS-002", "ZS-013", "ZS-107"]
CLASSES = {
    "yl": {"title": "YL", "callsigns": ["DL1ZZG", "SP5ZZE", "SP9-9901", "SQ8ZZA"]},
    "polish": {"callsigns": ["S?#*", "!SP5ZZE"]},
}
IN_REPEAT = [*FACETS, "month", "year", "operator", "reference"]
OF_STATIONS = ["station", "prefix", "group"]
PLURALS = ["months", "years", "operators", "references", "references", "prefixes", "groups", "mode_groups"]


class WideInventor(Inventor):
    def __init__(self, seed, regions):
        super().__init__(seed, regions)
        self.awards_so_far = 0
        if self.is_open:
            self.groups = self.groups | {"czech": ["O?#ZZ?", "!OK6*"]}

    def stations(self):
        left_out = [["!special"], ["members", "!SP2ZZC"], ["S?#ZZ*", "!*B"], ["!club", "!SQ8ZZA"]]
        return self.choice(left_out) if self.random() < 0.25 else super().stations()

    def classes(self):
        return self.choice([["yl"], ["!yl"], ["polish"], ["yl", "polish"], ["polish", "!yl"]])

    def conditions(self):
        usual = super().conditions() if self.random() < 0.5 else {}
        return usual | self.table(
            references=(0.25, self.choice([["ZS-001"], ["ZS-0##", "!ZS-002"], ["*"], ["!ZS-107"]])),
            operators=(0.2, self.choice([["SP1ZZO"], ["SP1*", "SQ8ZZA"], ["!SP1ZZP"]])),
            signed=(0.2, self.choice([["*/P"], ["!*/P"]])),
            classes=(0.2, self.classes()),
        )

    def need(self, depth=0):
        kind = self.choice(["usual", "distinct", "distinct", "spell", "awards", "any", "any"][: 7 if depth < 2 else 5])
        if kind == "any":
            needs = [self.need(depth + 1) for _ in range(3)]
            return {"any": needs} | self.table(at_least=(0.8, self.by_region([0, 1, 2, 2, 2, 3])))
        if kind == "awards" and self.awards_so_far:
            others = [f"a{index}" for index in self.some(range(self.awards_so_far))]
            return {"awards": others} | self.table(at_least=(0.4, 1))
        if kind == "spell":
            word, letters = self.choice([("AZZ", "suffix"), ("ZACZ", "suffix"), ("CAB", "last"), ("ZZZ", "first")])
            extras = self.table(jokers=(0.3, ["DL0ZZK"]), stations=(0.2, self.stations()))
            return {"spell": word, "letters": letters} | extras
        if kind == "distinct":
            need = {"distinct": self.choice(PLURALS), "at_least": self.by_region([1, 2, 2, 3])}
            return need | self.table(stations=(0.3, self.stations()), stations_each=(0.2, 2))
        return super().need(depth=2)

    def award(self, index):
        self.awards_so_far = index
        award = super().award(index)
        values = [key for key in IN_REPEAT if key != "operator"]
        values += OF_STATIONS * (award["for"] not in ("activators", "operators"))
        award.pop("endorsements", None)
        may_be_endorsed = "top" not in award and "'awards'" not in str(award)
        return award | self.table(
            classes=(0.2, self.classes()),
            first_number=(0.3, 412),
            step=(0.4, self.choice([0.5, 2, 5])),
            endorsements=(0.5 * may_be_endorsed, self.some(values)),
        )

    def points_row(self, conditions):
        return super().points_row(conditions) | self.table(repeat=(0.3, self.some(IN_REPEAT, 0)))

    def bonus(self):
        return super().bonus() | self.table(per=(0.7, self.some(IN_REPEAT + OF_STATIONS, 1, 2)))

    def limit(self):
        return super().limit() | self.table(per=(0.7, self.some(IN_REPEAT + OF_STATIONS, 1, 2)))

    def multiplier(self):
        return super().multiplier() | {"distinct": self.choice(PLURALS)}

    def rules(self):
        rules = super().rules() | {"classes": CLASSES}
        rules["references"] = {"from": ["MY_SIG_INFO"], "like": ["ZS-###"], "stations": {"SP2ZZC": "ZS-107"}}
        rules["contacts"] |= self.table(keep=(0.5, "best"), repeat=(0.7, self.some(IN_REPEAT, 0, 2)))
        if self.own_regions:
            south = {"prefixes": ["S?9", "O?#", "!K1ZZ"], "dxcc": [291]}
            rules["regions"] = rules["regions"] | {"south": south}
        if self.random() < 0.3:
            rules = {key: value for key, value in rules.items() if key not in ("end", "results")}
            rules["awards"] = [{key: award[key] for key in award if key != "top"} for award in rules["awards"]]
        return rules

    def details(self, mode):
        return super().details(mode) | {"reference": self.choice([None, *REFERENCES]), "portable": self.random() < 0.3}

    def hunters_lines(self, records, minutes):
        return [replace(line, portable=False) for line in super().hunters_lines(records, minutes)]
