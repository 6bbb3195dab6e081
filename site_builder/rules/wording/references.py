"""References and classes of hunters: what they are, and the phrases that name some."""

from collections.abc import Iterator, Sequence

from site_builder.config.event import Event
from site_builder.config.languages import Language, quoted, say
from site_builder.config.site import Site
from site_builder.radio.patterns import apart, is_pattern, resolved
from site_builder.rules.wording.patterns import are_prefixes, patterns_text, takes_any, without


def references_title(event: Event, language: Language) -> str:
    title = event.rules.references and event.rules.references.title
    return say(language, "References") + (f" ({language.text(title)})" if title else "")


def reference_rules(event: Event, language: Language) -> Iterator[str]:
    if not (references := event.rules.references):
        return
    shapes = patterns_text(resolved(references.like), language)
    yield say(language, "A reference says where the station was. It looks like %(shapes)s.", shapes=shapes)
    fields = language.join(references.fields, "or")
    yield say(language, "The station gives it in its log, in the field %(fields)s.", fields=fields)
    if references.usual:
        usual = ", ".join(f"{event.stations[call]} – {place}" for call, place in references.usual.items())
        yield say(language, "If the log gives none, these are used: %(references)s.", references=usual)
    if "reference" in event.values:
        yield say(language, "A contact without a reference does not add to the references that you have worked.")
    if references.names:
        named = ", ".join(_named(event, reference, language) for reference in references.names)
        yield say(language, "Names of references: %(references)s.", references=named)


def references_text(event: Event, entries: Sequence[str], language: Language) -> str:
    """Lists resolved entries, and gives each single reference its name."""
    names = event.rules.references.names if event.rules.references else {}
    named = [_named(event, entry, language) for entry in entries if entry in names]
    others = [entry for entry in entries if entry not in names]
    return language.join([*named, *([patterns_text(others, language)] if others else [])], "or")


def _named(event: Event, reference: str, language: Language) -> str:
    assert event.rules.references
    return f"{reference} ({language.text(event.rules.references.names[reference])})"


def class_rules(site: Site, event: Event, language: Language) -> Iterator[str]:
    for name, kind in event.rules.classes.items():
        title, entries = _titles(event, [name], language), without(site.settings.hidden, resolved(kind.callsigns))
        members, patterns = [each for each in entries if not is_pattern(each)], list(filter(is_pattern, entries))
        if takes_any(patterns):
            members.append(patterns_text(patterns, language, "and", anything=say(language, "all callsigns")))
        elif are_prefixes(patterns):
            prefixes = patterns_text(patterns, language, as_prefixes=True)
            members.append(say(language, "callsigns that start with %(prefixes)s", prefixes=prefixes))
        elif patterns:
            members.append(
                say(language, "callsigns that look like %(shapes)s", shapes=patterns_text(patterns, language))
            )
        if members:
            yield say(language, "Class %(name)s: %(calls)s.", name=title, calls=language.join(members))
        else:
            yield say(language, "The organiser decides who is in the class %(name)s.", name=title)
    if event.rules.classes and len(event.regions) > 1:
        yield say(language, "Your class does not change your region.")


def in_classes(event: Event, entries: Sequence[str] | None, language: Language) -> str:
    """Follows the word "hunters". Empty for no classes."""
    taken, left_out = apart(entries or ())
    phrases = [say(language, "in the class %(name)s", name=_titles(event, taken, language))] if taken else []
    phrases += [say(language, "outside the class %(name)s", name=_titles(event, [name], language)) for name in left_out]
    return language.join(phrases)


def _titles(event: Event, names: Sequence[str], language: Language) -> str:
    return quoted([language.text(event.rules.classes[name].title or name) for name in names], language, "or")
