"""The [results] and [[notices]] of event.toml."""

from pydantic import ValidationInfo

from site_builder.config.base import Model, context_of, invalid
from site_builder.config.event_state import ends
from site_builder.config.values import Moment, OneLine


class FinalResults(Model):
    final: Moment | None = None
    """The last day for logs. Results are provisional through that day, and then only you can change them.
    Left out: the event never closes."""


def final_not_before_end(results: FinalResults, info: ValidationInfo) -> FinalResults:
    end, zone = (info.data or {}).get("end"), context_of(info).zone
    if end and results.final and ends(results.final, zone) < ends(end, zone):
        raise invalid("final_before_end", "final", final=results.final, end=end)
    return results


class Notice(Model):
    date: Moment
    """The day from which the notice is shown."""
    text: OneLine
    """What it says: one text, or a table by language."""
