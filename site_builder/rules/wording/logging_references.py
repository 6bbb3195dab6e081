"""Tells those who send logs where to write the reference."""

from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.logs.senders import SenderRole
from site_builder.radio.patterns import resolved
from site_builder.rules.log_values import reference_rule
from site_builder.rules.wording.patterns import patterns_text


def where_to_write(event: Event, language: Language, role: SenderRole = SenderRole.ACTIVATOR) -> str:
    """Gives nothing if that sender's logs are not searched for references."""
    if not (rule := role.reads(reference_rule(event))):
        return ""
    return say(
        language,
        "With each contact, write the station's reference in the field or column %(fields)s. Its form is %(shapes)s. "
        "No other text of that field is kept.",
        fields=language.join(rule.fields, "or"),
        shapes=patterns_text(resolved(rule.shapes), language),
    )
