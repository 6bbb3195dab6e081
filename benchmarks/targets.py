"""The figures that must hold and those that are aimed at, as the table of docs/contributors/performance.md."""

from typing import NamedTuple

Figure = tuple[str, float]
"""A key of TARGETS, and what was measured."""


class Target(NamedTuple):
    what: str
    form: str
    must: float
    aim: float | None = None
    is_least: bool = False

    def row(self, figure: float) -> str:
        holds = figure >= self.must if self.is_least else figure <= self.must
        measured = self.form.format(figure) + ("" if holds else ", missed")
        aim = self.form.format(self.aim) if self.aim else ""
        return f"| {self.what} | {measured} | {self.form.format(self.must)} | {aim} |"


TARGETS = {
    "earlier": Target("processor time for the usual event, against `{commit}`", "{:.2f}", 1, 0.75),
    "sent again": Target("processor time after ten days of logs sent again, against once", "{:.2f}", 1.2),
    "hugo": Target("time for 200,000 contacts, against Hugo", "{:.2f}", 1, 0.5),
    "reading": Target("speed of reading, against the faster PyPI reader", "{:.1f} times", 4, 10, is_least=True),
    "cold": Target("cold build with 60 events, against one", "{:.1f} times", 15),
    "rebuild": Target("rebuild with 60 events, against one", "{:.1f} times", 4, 2),
    "size": Target("size of 60 events", "{:,.0f} MB", 600, 400),
    "files": Target("files of 60 events", "{:,.0f}", 70_000, 60_000),
    "memory": Target("memory for the record event", "{:,.0f} MB", 2500, 1000),
}


def as_table(figures: dict[str, float], commit: str | None) -> str:
    rows = (target.row(figures[key]).format(commit=commit) for key, target in TARGETS.items() if key in figures)
    return "\n".join(["| | measured | must | aim |", "|---|---|---|---|", *rows])
