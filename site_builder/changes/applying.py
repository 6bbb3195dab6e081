"""The one way in which a change is checked, saved and answered, whoever hands it over."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Literal

from site_builder.build import Options, check
from site_builder.changes.draft import Draft
from site_builder.changes.effects import Effects, Outcomes
from site_builder.changes.form import AttachedPicture, Change, Stale, language_in, read_change
from site_builder.config.labels import label_of
from site_builder.config.languages import Language, load_language
from site_builder.config.loading import load_site
from site_builder.config.saving import digest, finish_saving
from site_builder.config.site import Site
from site_builder.config.values import LANGUAGE_CODE
from site_builder.problems import Problem, Problems, Severity, Stop, printable
from site_builder.problems.messages import GAP, Message
from site_builder.rules.checks.thresholds import check_thresholds
from site_builder.rules.wording.rules import Section, rule_sections
from site_builder.rules.wording.titles import with_titles
from site_builder.standings.public.censor import hidden_pattern
from site_builder.standings.results import Results, load_results
from site_builder.website.manage.jobs import CONTEXT
from site_builder.website.pages.addresses import Page, event_path

ChangeState = Literal["saved", "checked", "unchanged", "unconfirmed", "refused", "stale"]
HEADLINES: dict[ChangeState, str] = {
    "saved": "The change is saved.",
    "checked": "The change is in order. Nothing is saved yet.",
    "unchanged": "The site already has this change.",
    "unconfirmed": "This change withdraws diplomas, so it needs a second yes. Nothing is saved yet.",
    "refused": "Nothing was saved. Please correct these problems.",
    "stale": "Nothing was saved, because the site has changed since the page was opened. Reload it and try again.",
}


@dataclass(frozen=True)
class EventRules:
    """An event whose rules the change touches, as they then are."""

    id: str
    title: str
    sections: list[Section]


@dataclass(frozen=True)
class WordedProblem:
    """A problem in the words of a change's reply."""

    place: str
    """The file, from the site's folder."""
    pointer: str
    label: str
    """What the forms call the setting. It is empty if none has it, or the change names no language."""
    cause: str
    fix: str
    line: int
    severity: Severity

    def __str__(self) -> str:
        parts = (f"{self.place}:{self.line}", self.severity, self.label, f"{self.cause}; {self.fix}")
        return printable(": ".join(filter(None, parts)))


@dataclass(frozen=True)
class ChangeReply:
    """What became of a change. Its text is plain and holds the organiser's words: escape it wherever it is shown."""

    state: ChangeState
    headline: str
    problems: list[Problem] = field(default_factory=list)
    """The errors that refuse the change, or else the warnings that it brings."""
    effects: list[str] = field(default_factory=list)
    withdrawn: int = 0
    """The number of diplomas to which a second yes must agree."""
    rules: list[EventRules] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    """Where the result will be seen after the next build."""
    paths: list[str] = field(default_factory=list)
    """The files that the change writes or removes, from the site's folder."""
    worded: list[WordedProblem] = field(default_factory=list)
    """The problems, once each: for the organiser if the change names a language, and else in a terminal's English."""
    language: Language | None = None
    """The language that the change names."""
    given_up: int = 0
    """How many of the withdrawn diplomas lose their numbers for good."""

    def rule_lines(self) -> Iterator[str]:
        for event in self.rules:
            yield from ("", event.title)
            for section in event.sections:
                yield f"  {section.title}"
                yield from (f"    {sentence}" for sentence in section.sentences)


Consent = Callable[[ChangeReply], bool]
"""Is shown what a valid change would do, and says whether to save it."""


def agreeing_to(withdrawals: int) -> Consent:
    """Consents to so many withdrawn diplomas. A yes to twelve is no yes to fifty."""
    return lambda reply: reply.withdrawn <= withdrawals


def apply_change(
    root: Path,
    text: str,
    attachments: Sequence[AttachedPicture],
    now: datetime,
    consent: Consent | None = None,
    name: str = "change",
) -> ChangeReply:
    """Saves all of the change or none of it. Without `consent`, none that withdraws a diploma.

    Whatever is wrong with the change is in the reply; only a failing disk raises OSError.
    """
    root, problems, code = root.resolve(), Problems(), language_in(text)
    mark = digest(text.encode(errors="replace"))
    notes: list[Message] = []
    try:
        # The same change, sent again after it was killed, is neither stale nor made twice.
        if finish_saving(root, problems) == mark:
            return plain_reply("unchanged", root, code)
        if not (root / "site.toml").is_file():
            load_site(root, problems)  # for its message
        change = read_change(text, name, root)
        code = change.language
        with tempfile.TemporaryDirectory(prefix="awardsite-change-", ignore_cleanup_errors=True) as scratch:
            draft = Draft(root, Path(scratch), now, problems)
            notes = draft.notes
            draft.carry_out(change, attachments)
            if not draft.paths:
                return plain_reply("unchanged", root, code, problems)
            # In this process, since the caller may be a thread of a server.
            after = check(Options(draft.folder, now, preview=True, jobs=1), problems).results
            asked = next((each for each in after.languages if each.code == code), None) or _asked(code, after.site)
            usual = next((each for each in after.languages if each.code == "en"), after.languages[0])
            reply = _judged(root, change, draft, after, problems, asked or usual)
            titled = [with_titles(each, after.site, asked) if asked else each for each in reply.problems]
            reply = replace(reply, worded=_worded(titled, asked), language=asked)
            if not (consent or agreeing_to(0))(reply):
                return reply
            draft.save(mark)
            return replace(reply, state="saved", headline=_headline("saved", asked or usual))
    except Stop as halt:
        problems.extend(halt.problems)
        errors = (problem for problem in problems if problem.severity == "error")
        return plain_reply("stale" if isinstance(halt, Stale) else "refused", root, code, errors, notes)


def plain_reply(
    state: ChangeState, root: Path, code: str | None, problems: Iterable[Problem] = (), notes: Iterable[Message] = ()
) -> ChangeReply:
    """Makes a reply with no effects in the language `code`, even if the site's files cannot be read."""
    site, found = None, list(problems)
    with suppress(Stop, OSError):
        site = load_site(root, Problems())
    language = asked = _asked(code, site)
    if site and not asked:
        codes = site.settings.languages
        language = load_language("en" if "en" in codes else codes[0], site, Problems())
    # A column that was mistaken may be the cause of a refusal.
    columns = [note.words(language, "organiser").cause for note in notes if note.kind == "column_taken_for"]
    return ChangeReply(state, _headline(state, language), found, columns, worded=_worded(found, asked), language=asked)


def _asked(code: str | None, site: Site | None) -> Language | None:
    """Loads the language that a change names, which need not be one of the site's."""
    return load_language(code, site, Problems()) if code and LANGUAGE_CODE.fullmatch(code) else None


def _worded(problems: list[Problem], language: Language | None) -> list[WordedProblem]:
    found: dict[object, WordedProblem] = {}
    for each in problems:
        label = label_of(each.path, each.pointer, language) if language else ""
        cause, fix = each.words(language, "organiser" if language else "terminal")
        worded = WordedProblem(each.path, each.pointer, label, cause, fix, each.line, each.severity)
        found.setdefault((each.path, label or each.line, cause, fix), worded)
    return list(found.values())


def _headline(state: ChangeState, language: Language | None) -> str:
    return language.pgettext(CONTEXT, HEADLINES[state]) if language else HEADLINES[state]


def _standing_before(root: Path, after: Results, problems: Problems) -> Outcomes:
    try:
        before = load_results(load_site(root, problems, now=after.now), after.now, problems)
        check_thresholds(before.site, problems)
        return Outcomes.of(before)
    except Stop:
        # The change repairs a broken site, so only the ledger can say what was held.
        return Outcomes.recorded_in(after)


def _brought_by_change(root: Path, now: datetime, problems: Problems, earlier: Problems) -> list[Problem]:
    def not_in(others: Problems, found: Iterable[Problem]) -> list[Problem]:
        known = set(map(_identity, others))
        return [each for each in found if _identity(each) not in known]

    # The effects already tell of withdrawn diplomas, in one line for all.
    new = not_in(earlier, (each for each in problems if each.kind != "diplomas_withdrawn"))
    # Scoring does not meet the warnings of pages and diplomas. Making those takes time, so it is done only if need be.
    if any((root / each.path).exists() for each in new):
        with suppress(Stop):
            check(Options(root, now, preview=True, jobs=1), earlier)
    return not_in(earlier, new)


def _identity(problem: Problem) -> object:
    """Tells problems apart, but not by their lines, which a change may move."""
    return problem.path, problem.message if problem.kind else replace(problem, line=0)


def _judged(
    root: Path, change: Change, draft: Draft, after: Results, problems: Problems, language: Language
) -> ChangeReply:
    site, earlier, paths = after.site, Problems(), draft.paths
    effects = Effects(_standing_before(root, after, earlier), Outcomes.of(after), draft.given_up, draft.deleted)
    check_thresholds(site, problems)
    for call in effects.hidden_in_vain:
        problems.add_warning(site.source.place("hidden"), "hidden_call_unknown", call=call)
    new = _brought_by_change(root, after.now, problems, earlier)
    code = language.code if language.code in site.settings.languages else site.settings.languages[0]
    events = [event for event in site.events if event.id in {entry.event for entry in change.entries}]
    pages = [event_path(event.id) for event in events] or ["index.html"]
    hidden = hidden_pattern(site, None)
    notes = [hidden.sub(GAP, note.words(language, "organiser").cause) for note in draft.notes]
    state: ChangeState = "unconfirmed" if effects.to_agree_to else "checked"
    return ChangeReply(
        state,
        _headline(state, language),
        new,
        notes + effects.sentences(language),
        effects.to_agree_to,
        [
            EventRules(event.id, language.text(event.rules.title), rule_sections(site, event, language))
            for event in events
            if event.source.path in paths
        ],
        [Page(path, code, site.settings.base_url).url() for path in pages],
        paths,
        given_up=len(effects.given_up),
    )
