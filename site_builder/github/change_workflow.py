"""The Change workflow: from the organiser's issue to a commit and a reply."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from site_builder.changes.applying import ChangeReply, agreeing_to, apply_change, plain_reply
from site_builder.changes.form import AttachedPicture, language_in
from site_builder.config.inbox import Inbox
from site_builder.config.languages import Language, load_language
from site_builder.config.loading import load_site
from site_builder.config.values import LANGUAGE_CODE
from site_builder.github.api import api, may_push
from site_builder.github.attachments import PICTURES, fetch
from site_builder.github.branch import WorkflowBranch
from site_builder.github.forms import ISSUE, ChangeForm, read_change_form, second_yes_in
from site_builder.github.replies import MOST_LINES, bullets, problem_lines, reply_text, result_links, sentence
from site_builder.github.runner import repository_url, set_output, setting, summarise, trigger
from site_builder.github.status import notices
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.public.censor import hidden_pattern
from site_builder.website.pages.addresses import Page
from site_builder.website.pages.content import Content, page_and_language

MOST_PICTURES = 30
MAILBOX_TEST = "actions/workflows/collect-test.yml"


def handle_change(root: Path, now: datetime) -> str | None:
    """What became of the change, or None if nothing was asked for. The next job publishes a saved one."""
    payload = trigger()
    issue, comment = payload["issue"], payload.get("comment")
    form = read_change_form(issue["body"] or "")
    second_yes = second_yes_in(comment["body"]) if comment else None
    if not form or (payload.get("action") == "edited" and "body" not in payload.get("changes", {})):
        return None
    if comment and (second_yes is None or not may_push(comment["user"]["login"])):
        return None
    number, language = issue["number"], _language_of(form)
    # An organiser who edits a stranger's issue, perhaps to take out spam, does not agree to it by that.
    if not all(map(may_push, {issue["user"]["login"], payload["sender"]["login"]})):
        notices.comment(number, sentence("not allowed", language))
        notices.close(number, "not_planned")
        return "not allowed"
    if second_yes and second_yes[1] != form.code:
        # The right code is not given: nobody who may push has been seen to send this text.
        notices.comment(number, sentence("wrong code", language))
        return "wrong code"
    inbox = _inbox(root)
    try:
        reply = _save(root, now, issue, form, second_yes[0] if second_yes else 0)
    except Stop as halt:
        found = bullets(problem_lines(halt.problems, language, "organiser"), MOST_LINES)
        notices.comment(number, f"**{sentence('failed', language)}**\n\n{found}")
        raise
    if reply.state == "saved" and _inbox(root) not in (None, inbox):
        _start_mailbox_test(number, language)
    _answer(root, number, form, reply, language)
    return reply.state


def _inbox(root: Path) -> Inbox | None:
    with suppress(Stop):
        return load_site(root, Problems()).settings.inbox
    return None


def _start_mailbox_test(number: int, language: Language) -> None:
    """Spares the organiser a step. If GitHub will not start it, the change is saved all the same."""
    with suppress(Stop):
        api("POST", f"{MAILBOX_TEST}/dispatches", {"ref": setting("GITHUB_REF_NAME")})
        notices.comment(number, f"{sentence('mailbox', language)}\n\n<{repository_url(MAILBOX_TEST)}>")


def _language_of(form: ChangeForm) -> Language:
    code = language_in(form.text) or ""
    return load_language(code if LANGUAGE_CODE.fullmatch(code) else "en", None, Problems())


def _save(root: Path, now: datetime, issue: dict[str, Any], form: ChangeForm, withdrawals: int) -> ChangeReply:
    """Applies the change and pushes it. Raises Stop for what is not the change's fault."""
    try:
        pictures = _pictures(form)
    except Stop as halt:
        return plain_reply("refused", root, language_in(form.text), halt.problems)
    branch = WorkflowBranch(root)
    for _ in branch.attempts():
        reply = apply_change(root, form.text, pictures, now, agreeing_to(withdrawals), ISSUE)
        sent = f"Sent by {issue['user']['login']} in #{issue['number']}."
        if reply.state != "saved" or branch.push(reply.paths, f"Change {_subject(reply)}\n\n{sent}", now):
            break
    return reply


def _subject(reply: ChangeReply) -> str:
    names = dict.fromkeys(path.split("/")[1] if "/" in path else "the site" for path in reply.paths)
    return ", ".join(name for name in names if not name.startswith("."))


def _pictures(form: ChangeForm) -> list[AttachedPicture]:
    if len(form.pictures) > MOST_PICTURES:
        raise Stop.at(Place(ISSUE), "too_many_pictures_attached", most=MOST_PICTURES)
    fetched = [(name, fetch(link, setting("GITHUB_SERVER_URL"), PICTURES)) for link, name in form.pictures]
    return [AttachedPicture(name or file.name, file.data) for name, file in fetched]


def _hidden_callsigns(root: Path) -> re.Pattern[str] | None:
    with suppress(Stop):
        return hidden_pattern(load_site(root, Problems()), None)
    return None


def _organisers_page(root: Path, language: Language) -> str:
    """Gives the page's address, or nothing if the site cannot be read."""
    with suppress(Stop):
        settings = load_site(root, Problems()).settings
        code = language.code if language.code in settings.languages else settings.languages[0]
        names = filter(None, (page_and_language(path.name) for path in root.glob("content/*")))
        return Page(Content(pages={name: {} for name, _ in names}).manage_path, code, settings.base_url).url()
    return ""


def _answer(root: Path, number: int, form: ChangeForm, reply: ChangeReply, language: Language) -> None:
    if reply.state == "saved":
        set_output("changed", "true")  # first, so that it is published even if GitHub takes no reply
    hidden = _hidden_callsigns(root)
    text = reply_text(reply, form.code, hidden, language, _organisers_page(root, language))
    if reply.state in ("saved", "unchanged") and hidden and hidden.search(form.text):
        api("PATCH", f"issues/{number}", {"body": sentence("removed", language)})
        text += f"\n\n{sentence('hidden', language)}"
    summarise(text)
    if reply.state == "saved":
        notices.await_site(
            number, text, WorkflowBranch(root).commit(), [sentence("online", language), *result_links(reply)]
        )
    else:
        notices.comment(number, text)
    if reply.state == "unchanged":
        notices.close(number)
