"""The conditions of one award, in sentences."""

from collections.abc import Callable, Iterator
from functools import partial

from site_builder.config.awards import Award, replaced_by
from site_builder.config.event import Event
from site_builder.config.languages import Language, as_sentence, quoted, say, say_count
from site_builder.config.site import Site
from site_builder.rules.eligibility import open_regions, points_needed
from site_builder.rules.wording.conditions import on_air, which_hunters
from site_builder.rules.wording.names import points_text
from site_builder.rules.wording.needs import contacts_wanted, letter_rules, whole_need
from site_builder.rules.wording.places import region_name
from site_builder.rules.wording.stations import calls_text, entries_in, groups_text, is_everyone, is_named_by_group
from site_builder.rules.wording.values import phrases_for


def award_conditions(site: Site, event: Event, award: Award, language: Language) -> list[str]:
    if event.is_given:
        return []
    regions = open_regions(event, award)
    tasks = _tasks(site, event, award, regions, language)
    if which := " ".join(on_air(award.modes, award.bands, language)):
        tasks.append(say(language, "Only contacts %(which)s count toward this award.", which=which))
        if event.rules.multiplier and not award.is_for_operating:
            tasks.append(say(language, "The multiplier, too, comes from these contacts alone."))
    return [
        *_for_whom(site, event, award, regions, language),
        *tasks,
        *_endorsements(award, language),
        *_top_and_replaces(event, award, language),
    ]


def _tasks(site: Site, event: Event, award: Award, regions: list[str], language: Language) -> list[str]:
    by_region = partial(sentences_by_region, site, event, regions, language=language)
    points = partial(_points, event, award, regions, language)
    needs = [partial(whole_need, event, need, language) for need in award.needs]
    differing = [task for task in (points, *needs) if len(set(map(task, regions))) > 1]
    tasks = []
    # What differs by region is said in one sentence for each, unless the parts have lists of their own.
    if len(differing) > 1 and not any(mark in task(key) for task in differing for key in regions for mark in ",;"):
        tasks += by_region(lambda key: language.join(filter(None, (task(key) for task in differing))))
    else:
        differing = []
    tasks += [] if points in differing else by_region(points)
    if award.contacts > 1:
        tasks.append(as_sentence(contacts_wanted(award.contacts, language)))
    has_several_words = sum(bool(option.spell) for option in award.options) > 1
    for need, task in zip(award.needs, needs, strict=True):
        tasks += [] if task in differing else by_region(task)
        for word in (option for option in need.options if option.spell):
            sentences = letter_rules(event, word, language)
            tasks += [f"{word.spell}: {text}" for text in sentences] if has_several_words else sentences
    return tasks


def nobody_ranked(language: Language) -> str:
    return say(language, "Nobody has a contact that counts toward this award.")


def places_text(award: Award, language: Language) -> str:
    """Who gets an award for the top places."""
    if award.top == 1:
        return say(language, "for the winner")
    return say_count(language, "for the first %(count)s place", "for the first %(count)s places", award.top or 0)


def sentences_by_region(
    site: Site, event: Event, regions: list[str], phrase_for: Callable[[str], str], language: Language
) -> list[str]:
    """One sentence if all the regions share it, else one for each set that does. An empty phrase is left out."""
    sharing: dict[str, list[str]] = {}
    for region in regions:
        sharing.setdefault(phrase_for(region), []).append(region_name(site, region, language, event))
    if len(sharing) < 2:
        return [as_sentence(phrase) for phrase in sharing if phrase]
    labels = {phrase: ", ".join(names) for phrase, names in sharing.items()}
    last = list(sharing)[-1]
    if len(sharing[last]) > 1 and len(regions) == len(event.regions) and all(sharing):
        labels[last] = say(language, "Everyone else")
    return [
        as_sentence(say(language, "%(regions)s: %(rule)s", regions=label, rule=phrase))
        for phrase, label in labels.items()
        if phrase
    ]


def _points(event: Event, award: Award, regions: list[str], language: Language, region: str) -> str:
    """A region of which nothing is asked is told so."""
    if points := points_needed(award, region):
        return say(language, "collect at least %(points)s", points=points_text(points, language))
    others_need_points = any(points_needed(award, other) for other in regions)
    if award.contacts == 1 and not any(whole_need(event, need, language, region) for need in award.needs):
        return "" if award.top and not others_need_points else say(language, "one contact is enough")
    return say(language, "you need no minimum of points") if others_need_points else ""


def _for_whom(site: Site, event: Event, award: Award, regions: list[str], language: Language) -> Iterator[str]:
    if award.holders == "hunters" and (event.rules.swl.accepted or event.rules.ranking.activators_apart):
        yield say(language, "This award is for hunters only.")
    elif award.holders == "listeners":
        yield say(language, "This award is for listeners (SWL) only.")
    elif award.holders == "activators":
        yield say(language, "This award is for the activators, for the contacts that they make.")
    if award.holders == "operators":
        yield say(language, "This award is for the operators whom the logs name, for the contacts that they make.")
        if not is_everyone(event, award.stations):
            calls = calls_text(event, entries_in(event, award.stations), language, "or")
            yield say(language, "Only contacts that are made as %(calls)s count.", calls=calls)
    elif award.stations and is_named_by_group(event, award.stations):
        groups = groups_text(event, award.stations, language)
        yield say(language, "Only stations in group %(groups)s can earn it.", groups=groups)
    elif not is_everyone(event, award.stations):
        calls = calls_text(event, entries_in(event, award.stations), language, "or")
        yield say(language, "Only %(calls)s can earn it.", calls=calls)
    some_regions = regions if len(regions) < len(event.regions) else None
    if not regions:
        yield say(language, "This award is open to no region.")
    elif who := which_hunters(site, event, some_regions, award.classes, language):
        yield say(language, "Open to participants %(origin)s.", origin=who)


def _endorsements(award: Award, language: Language) -> Iterator[str]:
    if how := language.join(phrases_for("endorsements", award.endorsements, language), "or"):
        yield say(
            language, "If you meet these conditions %(how)s, your diploma gets an endorsement that says so.", how=how
        )
    if award.step and award.is_for_operating:
        yield say_count(
            language,
            "Each time you make %(count)s more contact, your diploma gets a new endorsement.",
            "Each time you make %(count)s more contacts, your diploma gets a new endorsement.",
            award.step,
        )
    elif award.step:
        points = points_text(award.step, language)
        yield say(
            language, "Each time you collect another %(points)s, your diploma gets a new endorsement.", points=points
        )


def _top_and_replaces(event: Event, award: Award, language: Language) -> list[str]:
    sentences = []
    if award.top and event.rules.results.final:
        places = places_text(award, language)
        sentences.append(say(language, "This award is only %(places)s, once the results are final.", places=places))
    elif award.top == 1:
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
    if award.top and award.top > 1:
        sentences.append(say(language, "The diploma shows the place."))
    below = replaced_by(event.rules.awards)[award.id]
    if lower := [language.text(other.title) for other in event.rules.awards if other.id in below]:
        sentences.append(
            say(
                language,
                "This award is given instead of %(awards)s. A diploma that was already issued stays valid.",
                awards=quoted(lower, language),
            )
        )
    if award.first_number > 1:
        sentences.append(say(language, "Its diplomas are numbered from %(number)s.", number=str(award.first_number)))
    return sentences
