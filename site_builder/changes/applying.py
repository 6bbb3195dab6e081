"""The one way in which a change is checked and saved, whoever hands it over."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from site_builder.build import Options, check
from site_builder.changes.draft import Draft
from site_builder.changes.effects import Effects, Standing
from site_builder.changes.form import Change, Stale, read_change
from site_builder.changes.pictures import Attachment
from site_builder.changes.replies import HEADLINES, EventRules, Reply, State
from site_builder.config.loading import load_site
from site_builder.languages import Language, load_languages
from site_builder.manage.phrases import CONTEXT
from site_builder.pages.addresses import Page, event_path
from site_builder.problems import Problems, Stop
from site_builder.results import Results, load_results
from site_builder.wording.rules import rule_sections

Consent = Callable[[Reply], bool]
"""Is shown what a valid change would do, and says whether to save it."""


def agreeing_to(withdrawals: int) -> Consent:
    """A yes to twelve withdrawn diplomas is no yes to fifty."""
    return lambda reply: reply.withdrawn <= withdrawals


def apply_change(
    root: Path,
    text: str,
    attachments: Sequence[Attachment],
    now: datetime,
    consent: Consent | None = None,
    name: str = "change",
) -> Reply:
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
                return Reply("unchanged", _headline("unchanged", _language_of(root, code)))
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
        state: State = "stale" if isinstance(halt, Stale) else "refused"
        errors = [problem for problem in problems if problem.severity == "error"]
        return Reply(state, _headline(state, _language_of(root, code)), errors)


def _chosen(languages: list[Language], code: str | None) -> Language:
    """Problems are in English, so the rest is too, unless the change asks for another or the site has none."""
    by_code = {language.code: language for language in languages}
    return by_code.get(code or "en") or languages[0]


def _language_of(root: Path, code: str | None) -> Language | None:
    try:
        return _chosen(load_languages(load_site(root, Problems()), Problems()), code)
    except Stop:
        return None


def _headline(state: State, language: Language | None) -> str:
    return language.pgettext(CONTEXT, HEADLINES[state]) if language else HEADLINES[state]


def _standing_before(root: Path, after: Results, problems: Problems) -> Standing:
    try:
        return Standing.of(load_results(load_site(root, problems), after.now, problems))
    except Stop:
        # The change repairs a broken site, so only the ledger can say what was held.
        return Standing.recorded_in(after)


def _judged(
    root: Path, change: Change, paths: list[str], after: Results, problems: Problems, language: Language
) -> Reply:
    site, earlier = after.site, Problems()
    effects = Effects(_standing_before(root, after, earlier), Standing.of(after))
    known = {(problem.path, problem.cause) for problem in earlier}
    # The effects already tell of withdrawn diplomas, in one line for all.
    new = [each for each in problems if (each.path, each.cause) not in known and "is withdrawn" not in each.cause]
    events = [event for event in site.events if event.id in {entry.event for entry in change.entries}]
    pages = [event_path(event.id) for event in events] or ["index.html"]
    state: State = "unconfirmed" if effects.withdrawn else "checked"
    return Reply(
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
