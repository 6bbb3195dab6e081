"""Scores a site in this process, without building its pages, and gives its tables as lines of text."""

from datetime import datetime
from decimal import Decimal

from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.rules.wording.needs import NeedRow, still_needed
from site_builder.standings.results import load_results


def _cell(value):
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)


class Scored:
    def __init__(self, root, now):
        self.problems = Problems()
        self.results = load_results(load_site(root, self.problems), datetime.fromisoformat(now), self.problems)

    def lines(self, query, *parameters):
        return [" ".join(map(_cell, row)) for row in self.results.db.rows(query, *parameters)]

    def points(self, event):
        return self.lines("select callsign, points from results where event = ? order by points desc, callsign", event)

    def diplomas(self, event):
        return self.lines("select award, number, callsign from diplomas where event = ? order by all", event)

    def contacts(self, event, call):
        outcome = "if(status = 'counted', points::double::varchar, status)"
        rows = self.lines(f"select {outcome} from contacts where event = ? and callsign = ? order by id", event, call)
        return " ".join(row.removesuffix(".0") for row in rows)

    def still_needed(self, event_id, award_id, call, code="en"):
        event = self.results.site.event(event_id)
        award = next(award for award in event.rules.awards if award.id == award_id)
        query = f"select {', '.join(NeedRow._fields)} from need_progress where event = ? and award = ? and callsign = ?"
        rows = [NeedRow(*row) for row in self.results.db.rows(query, event_id, award_id, call)]
        language = next(language for language in self.results.languages if language.code == code)
        return still_needed(event, award, rows, language)
