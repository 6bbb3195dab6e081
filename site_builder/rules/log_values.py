"""What an event's rules need to be read from its logs."""

from site_builder.config.event import Event
from site_builder.logs.references import NO_REFERENCES, ReferenceRule


def reference_rule(event: Event) -> ReferenceRule:
    table = event.rules.references
    return ReferenceRule(tuple(table.fields), tuple(table.like)) if table else NO_REFERENCES


def needed_of_logs(event: Event) -> list[str]:
    """Names what the rules go by, of the values that the first release did not store."""
    needs = {"operator": event.needs_operators, "signed": any(row.signed for row in event.rows)}
    return [name for name, is_needed in needs.items() if is_needed]
