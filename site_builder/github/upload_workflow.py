"""The Upload workflow: from an issue to a commit and a reply."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from site_builder.config.event import Event
from site_builder.config.languages import Language, load_language, say
from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.filing.file_logs import Receipt, Request, events_for, file_logs, may_be_late
from site_builder.filing.uploads import Upload
from site_builder.github.api import may_push, start_publishing
from site_builder.github.attachments import fetch, require_attachment
from site_builder.github.branch import WorkflowBranch
from site_builder.github.forms import ISSUE, Answers, approval_in, read_change_form, read_form
from site_builder.github.replies import Outcome, approval_note, marked, upload_reply
from site_builder.github.runner import set_output, setting, summarise, trigger
from site_builder.github.status import notices
from site_builder.intake.collecting.letter_writer import LetterWriter, LetterWriters
from site_builder.intake.collecting.receipts import counts
from site_builder.logs.senders import SenderRole
from site_builder.logs.store.changes import Record
from site_builder.problems import Place, Problems, Stop, errors_only
from site_builder.problems.messages import GAP, Message, suggestion
from site_builder.rules.wording.period import public_text
from site_builder.standings.public.censor import hidden_pattern


def handle_issue(root: Path, now: datetime, same_run: bool = False) -> Outcome | None:
    """Files an issue's log and replies. None if the edit or the comment asks for nothing.

    With `same_run`, the next job publishes, and closes the issue once the site shows the log.
    """
    payload = trigger()
    issue, comment = payload["issue"], payload.get("comment")
    approval = approval_in(comment["body"]) if comment else None
    if comment and (approval is None or not may_push(comment["user"]["login"])):
        return None
    if read_change_form(issue["body"] or ""):  # a story in it may hold the words that start this workflow
        return None
    if payload.get("action") == "edited" and "body" not in payload.get("changes", {}):
        return None
    handler = _IssueHandler(root, now, issue, approval, same_run)
    try:
        outcome = handler.process()
    except Stop as halt:
        handler.problems.extend(halt.problems)
        outcome = "failed"
    languages = handler.languages
    parts = [upload_reply(outcome, each, handler.lines.get(each.code, ()), handler.problems) for each in languages]
    waits = outcome in ("waiting", "failed")
    if handler.answers and waits:
        parts.append(approval_note(handler.answers, languages))
    text = "\n\n".join(parts)
    summarise(text)
    number = issue["number"]
    if outcome == "stored" and same_run:
        set_output("changed", "true")
        online = [say(language, "The log is on the site now.") for language in languages]
        notices.await_site(number, text, WorkflowBranch(root).commit(), online)
    else:
        notices.comment(number, text)
        if outcome == "stored":
            notices.close(number)
        notices.set_label(number, notices.WAITING if waits else None)
    notices.tell_of_waiting_logs(now, notices.Notices(root), {number: waits})
    return outcome


@dataclass
class _IssueHandler:
    root: Path
    now: datetime
    issue: dict[str, Any]
    approval: str | None
    """The code in a maintainer's comment."""
    same_run: bool
    answers: Answers | None = None
    languages: list[Language] = field(default_factory=lambda: [load_language("en", None, Problems())])
    """Those of the reply. English is the last."""
    lines: dict[str, list[str]] = field(default_factory=dict)
    """By language: what the reply says before the problems."""
    problems: Problems = field(default_factory=Problems)
    _from_maintainer: bool = False
    _uploads: list[Upload] = field(default_factory=list)

    def process(self) -> Outcome:
        """Files and pushes the logs. Raises Stop for what is not the sender's fault."""
        branch, author = WorkflowBranch(self.root), self.issue["user"]["login"]
        with suppress(Stop):  # reported below, once the site's language is known
            self.answers = read_form(self.issue["body"] or "")
        approved = self.approval == self.answers.code if self.answers else False
        self._from_maintainer = may_push(author)
        trusted = approved or self._from_maintainer
        for _ in branch.attempts():
            self.problems, self.lines = Problems(), {}
            site = self._site()
            try:
                receipt = self._file(site, author, trusted)
            except Stop as halt:
                self.problems.extend(halt.problems)
                return "refused"
            if receipt is None:
                return "waiting"
            if not receipt.filed:
                return "refused"
            message = "\n".join([f"File the log of {receipt.filed[0].station}", "", *map(str, receipt.filed)])
            message += f"\n\nSent by {author} in #{self.issue['number']}."
            if not receipt.changed or branch.push(receipt.changed, message, self.now):
                for language in self.languages[:-1]:
                    self.lines[language.code] = counts(LetterWriter(site, language, author), receipt).splitlines()
                self.lines["en"] = receipt.lines(partial(_in_public, site))
                first_in = {each.event for each in receipt.filed if not each.before}
                if self.answers and self.answers.sender.role is SenderRole.ACTIVATOR:
                    for event in (each for each in site.events if each.is_permanent and each.id in first_in):
                        for language in self.languages:
                            self.lines[language.code].append(public_text(event, language))
                break
        if not self.same_run:
            start_publishing()
        return "stored"

    def _site(self) -> Site:
        with errors_only() as found:
            site = load_site(self.root, found, now=self.now)
        if codes := [code for code in site.settings.languages if code.split("-")[0] != "en"]:
            # Besides English, the site's language of the sender's country, or else its first.
            spoken = LetterWriters(site).language_for(self.answers.sender.call if self.answers else None, "")
            self.languages[:-1] = [load_language(spoken if spoken in codes else codes[0], site, Problems())]
        return site

    def _file(self, site: Site, author: str, trusted: bool) -> Receipt | None:
        """Files the logs, or returns None if they need approval. Nothing is fetched for an unlisted account."""
        if not site.settings.uploads.form:
            raise Stop.at(Place(ISSUE), "upload_form_is_off")
        answers, server = self.answers or read_form(self.issue["body"] or ""), setting("GITHUB_SERVER_URL")
        for link in answers.links:
            require_attachment(link, server)
        event = _event_named(site, answers.event)
        events = events_for(site, event, answers.sender)
        call = answers.sender.call or ""
        accounts = site.settings.uploads.accounts.get(call, [])
        if not trusted and event and event.state.is_final_for(self.now, listener=answers.sender.listener):
            self._hold(marked("The results of %(event)s are final. This log may change them."), event=event.id)
            return None
        if not trusted and author.lower() not in accounts:
            phrase = marked(
                "This account is not listed for %(call)s. The organiser can add it on the organiser's page, under "
                "“Trusted GitHub accounts”."
            )
            self._hold(phrase, call=call)
            return None
        self._uploads = self._uploads or [fetch(link, server) for link in answers.links]
        # An account replaces only what it sent itself. Whoever may push is the organiser, and replaces any log.
        sender = replace(answers.sender, id=None if self._from_maintainer else f"github:{author.lower()}")
        found = Problems()
        try:
            request = Request(self._uploads, self.now, event, sender, answers.replace, by_organiser=trusted)
            receipt = file_logs(site, request, found)
        except Stop as halt:
            raise Stop(*halt.problems, *found) from None
        # Only the log's own dates say whose deadline counts. What was filed is not pushed.
        own_events = [each for each in events if any(filed.event == each.id for filed in receipt.filed)]
        late = [each.id for each in own_events if may_be_late(each, call, self.now)]
        if not trusted and sender.role is SenderRole.LISTENER and late:
            self._hold(marked("The listeners' deadline of %(events)s has passed."), events=", ".join(late))
            return None
        self.problems.extend(found)
        return receipt

    def _hold(self, obstacle: str, **values: str) -> None:
        phrases = [obstacle]
        if self.approval is not None:
            phrases.append(marked("The approval needs the code below. The code changes when the issue is edited."))
        self.lines = {each.code: [say(each, phrase, **values) for phrase in phrases] for each in self.languages}


def _in_public(site: Site, record: Record) -> str:
    """Words a record for a reply that anyone can read."""
    text = re.sub(r"(?<=OPERATOR )[^,)]+", GAP, hidden_pattern(site, None).sub(GAP, str(record)))
    return text.replace(f" {record.time:%H:%M}", "") if any(event.rules.hide_times for event in site.events) else text


def _event_named(site: Site, name: str | None) -> Event | None:
    """Finds an event by its id or by its title in any language."""
    for event in site.events if name else ():
        title = event.rules.title
        known = [event.id, *(title.values() if isinstance(title, dict) else [title])]
        if (name or "").casefold() in map(str.casefold, known):
            return event
    if name:
        advice = suggestion(name[:100], [event.id for event in site.events], Message("leave_event_empty"))
        raise Stop.at(Place(ISSUE), "form_event_unknown", advice=advice)
    return None
