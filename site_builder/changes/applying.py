"""The one way in which a change is checked, saved and answered, whoever hands it over."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Literal

from site_builder.build import Options, check
from site_builder.changes.draft import Draft
from site_builder.changes.effects import Effects, Outcomes
from site_builder.changes.form import AttachedPicture, Change, Stale, read_change
from site_builder.config.languages import Language, load_languages
from site_builder.config.loading import load_site
from site_builder.problems import Problem, Problems, Stop
from site_builder.rules.wording.rules import Section, rule_sections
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
class ChangeReply:
    """All its text is plain, and holds the organiser's words: escape it wherever it is shown."""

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

    def rule_lines(self) -> Iterator[str]:
        for event in self.rules:
            yield from ("", event.title)
            for section in event.sections:
                yield f"  {section.title}"
                yield from (f"    {sentence}" for sentence in section.sentences)


Consent = Callable[[ChangeReply], bool]
"""Is shown what a valid change would do, and says whether to save it."""


def agreeing_to(withdrawals: int) -> Consent:
    """A yes to twelve withdrawn diplomas is no yes to fifty."""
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
    root, problems, code = root.resolve(), Problems(), None
    try:
        if not (root / "site.toml").is_file():
            load_site(root, problems)  # for its message
        change = read_change(text, name, root)
        code = change.language
        with tempfile.TemporaryDirectory(prefix="awardsite-change-", ignore_cleanup_errors=True) as scratch:
            draft = Draft(root, Path(scratch))
            draft.carry_out(change, attachments)
            if not draft.paths:
                return ChangeReply("unchanged", _headline("unchanged", _language_of(root, code)))
            # In this process, since the caller may be a thread of a server.
            after = check(Options(draft.folder, now, preview=True, jobs=1), problems).results
            language = _chosen(after.languages, code)
            reply = _judged(root, change, draft.paths, after, problems, language)
            if not (consent or agreeing_to(0))(reply):
                return reply
            draft.save()
            return replace(reply, state="saved", headline=_headline("saved", language))
    except Stop as halt:
        problems.extend(halt.problems)
        state: ChangeState = "stale" if isinstance(halt, Stale) else "refused"
        errors = [problem for problem in problems if problem.severity == "error"]
        return ChangeReply(state, _headline(state, _language_of(root, code)), errors)


def _chosen(languages: list[Language], code: str | None) -> Language:
    """Problems are in English, so the rest is too, unless the change asks for another or the site has none."""
    by_code = {language.code: language for language in languages}
    return by_code.get(code or "en") or languages[0]


def _language_of(root: Path, code: str | None) -> Language | None:
    try:
        return _chosen(load_languages(load_site(root, Problems()), Problems()), code)
    except Stop:
        return None


def _headline(state: ChangeState, language: Language | None) -> str:
    return language.pgettext(CONTEXT, HEADLINES[state]) if language else HEADLINES[state]


def _standing_before(root: Path, after: Results, problems: Problems) -> Outcomes:
    try:
        return Outcomes.of(load_results(load_site(root, problems), after.now, problems))
    except Stop:
        # The change repairs a broken site, so only the ledger can say what was held.
        return Outcomes.recorded_in(after)


def _judged(
    root: Path, change: Change, paths: list[str], after: Results, problems: Problems, language: Language
) -> ChangeReply:
    site, earlier = after.site, Problems()
    effects = Effects(_standing_before(root, after, earlier), Outcomes.of(after))
    known = {(problem.path, problem.cause) for problem in earlier}
    # The effects already tell of withdrawn diplomas, in one line for all.
    new = [each for each in problems if (each.path, each.cause) not in known and "is withdrawn" not in each.cause]
    events = [event for event in site.events if event.id in {entry.event for entry in change.entries}]
    pages = [event_path(event.id) for event in events] or ["index.html"]
    state: ChangeState = "unconfirmed" if effects.withdrawn else "checked"
    return ChangeReply(
        state,
        _headline(state, language),
        new,
        effects.sentences(language),
        len(effects.withdrawn),
        [
            EventRules(event.id, language.text(event.rules.title), rule_sections(site, event, language))
            for event in events
            if event.source.path in paths
        ],
        [Page(path, language.code, site.settings.base_url).url() for path in pages],
        paths,
    )
