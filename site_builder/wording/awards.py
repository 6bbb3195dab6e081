"""The conditions of one award, in sentences."""

from collections.abc import Callable
from functools import partial

from site_builder.config.awards import Award, Need, replaced_by
from site_builder.config.eligibility import open_regions, points_needed, wanted
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.wording.conditions import in_regions, on_air, quoted
from site_builder.wording.names import points_text, region_name
from site_builder.wording.needs import contacts_wanted, either, letter_rules, whole_need
from site_builder.wording.phrases import as_sentence, say, say_count


def award_conditions(site: Site, event: Event, award: Award, language: Language) -> list[str]:
    regions = open_regions(site, event, award)
    tasks = sentences_by_region(site, regions, partial(_points, award, language), language)
    if award.contacts > 1:
        tasks.append(as_sentence(contacts_wanted(award.contacts, language)))
    for need in award.needs:
        tasks += sentences_by_region(site, regions, partial(_need, event, need, language), language)
        tasks += [text for option in need.options if option.spell for text in letter_rules(event, option, language)]
    if not tasks:
        tasks.append(as_sentence(contacts_wanted(1, language)))
    if which := " ".join(on_air(award.modes, award.bands, language)):
        tasks.append(say(language, "Only contacts %(which)s count toward this award.", which=which))
    return [*_for_whom(site, award, regions, language), *tasks, *_top_and_replaces(event, award, language)]


def sentences_by_region(
    site: Site, regions: list[str], phrase_for: Callable[[str], str], language: Language
) -> list[str]:
    """One sentence if all the regions share it, else one for each set that does. An empty phrase is left out."""
    sharing: dict[str, list[str]] = {}
    for region in regions:
        sharing.setdefault(phrase_for(region), []).append(region)
    return [
        as_sentence(phrase if len(sharing) == 1 else in_regions(site, named, phrase, language))
        for phrase, named in sharing.items()
        if phrase
    ]


def _points(award: Award, language: Language, region: str) -> str:
    points = points_needed(award, region)
    return say(language, "collect at least %(points)s", points=points_text(points, language)) if points else ""


def _need(event: Event, need: Need, language: Language, region: str) -> str:
    options = [(option, count) for option in need.options if (count := wanted(event, option, region)) is not None]
    if any(count == 0 for _, count in options):
        return ""
    return either([whole_need(event, option, count, language) for option, count in options], language)


def _for_whom(site: Site, award: Award, regions: list[str], language: Language) -> list[str]:
    sentences = {
        "everyone": [],
        "hunters": [say(language, "This award is for hunters only.")],
        "listeners": [say(language, "This award is for listeners (SWL) only.")],
        "activators": [say(language, "This award is for the activators, for the contacts that they make.")],
    }[award.holders]
    if not regions:
        sentences.append(say(language, "This award is open to no region."))
    elif len(regions) < len(site.settings.regions):
        names = quoted([region_name(site, region, language) for region in regions], language, "or")
        sentences.append(say(language, "You must be from the region %(regions)s.", regions=names))
    return sentences


def _top_and_replaces(event: Event, award: Award, language: Language) -> list[str]:
    sentences = []
    if award.top == 1:
        sentences.append(say(language, "Only the first place gets this award, once the event has ended."))
    elif award.top:
        sentences.append(
            say_count(
                language,
                "Only the first %(count)s place gets this award, once the event has ended.",
                "Only the first %(count)s places get this award, once the event has ended.",
                award.top,
            )
        )
    if award.top:
        sentences.append(say(language, "The diploma shows the place."))
    below = replaced_by(event.rules.awards)[award.id]
    if lower := [language.text(other.title) for other in event.rules.awards if other.id in below]:
        sentences.append(
            say(
                language,
                "It is given instead of %(awards)s; a diploma that was already issued stays valid.",
                awards=quoted(lower, language),
            )
        )
    return sentences
