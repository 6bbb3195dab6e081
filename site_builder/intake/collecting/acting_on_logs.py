"""Stores a log and sends its receipt, or takes an upload back."""

import hashlib
from dataclasses import replace

from site_builder.config.event_state import CLOSED_AFTER
from site_builder.filing.uploads import Sender
from site_builder.intake.collecting import receipts, to_organiser, to_senders
from site_builder.intake.collecting.context import ORGANISER_ID
from site_builder.intake.collecting.draft import Draft, because
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.mailed_logs import ArrivedLogs
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Claim,
    Grant,
    Link,
    new_code,
)
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.storing import Stored, Submission, store, undo
from site_builder.intake.logbooks.pull import probe
from site_builder.intake.logbooks.sources import read_sources
from site_builder.logs.senders import SenderRole


def grant_for(draft: Draft, claim: Claim, address: str, language: str, seed: str) -> Grant:
    """A sender who is approved again keeps their id, so that a later log still corrects an earlier one."""
    earlier = draft.state.earlier_grant(address, claim.call)
    if earlier and earlier.role == claim.role and earlier.code not in draft.state.revoked:
        return earlier
    # After a crash, the same id must come out again.
    new_id = "mail" + hashlib.sha256(seed.encode()).hexdigest()[:16]
    sender_id = ORGANISER_ID if address == TO_ORGANISER else earlier.sender_id if earlier else new_id
    call = claim.call or ""
    return Grant(code=new_code(), call=call, role=claim.role, address=address, language=language, sender_id=sender_id)


def file(draft: Draft, sent: ArrivedLogs, claim: Claim, grant: Grant | None, in_reply_to: str) -> list[str]:
    """Stores logs, sends the receipt, and returns their events."""
    context = draft.context
    writer = draft.in_chosen_language(context.writer_for(grant, in_reply_to)) if grant else draft.organiser()
    address = grant.address if grant else draft.mail.message.sender
    if sent.source and grant:
        _follow(draft, writer, grant, sent.source)
        return []
    stored = _store(draft, sent, claim, grant) if grant else _store_forwarded(draft, sent, claim)
    filed = stored.attempt.receipt.filed
    uploads = {each.event: each.uploads for each in filed if each.uploads}
    token = ""
    if uploads and claim.call:
        token = draft.link(
            action="undo", address=writer.to, claim=claim, grant=grant.code if grant else "", uploads=uploads
        )
    paragraphs = receipts.outcome(writer, stored, sent.unread, token)
    if grant:
        first_in = [context.site.event(each.event) for each in filed if not each.before]
        paragraphs += to_senders.what_becomes_public(writer, grant, first_in)
        is_answered = draft.send(to_senders.with_code(writer, grant, paragraphs, grant.code not in draft.state.grants))
    else:
        is_answered = draft.send(to_organiser.stored(writer, draft.state.organiser_code, stored, paragraphs))
    about = {"address": address, "subject": sent.subject, "answered": is_answered}
    for each in filed:
        changed = len(each.changes.corrected) + sum(each.changes.moved.values())
        counts = {"added": each.new, "changed": changed, "removed": each.removed}
        draft.tell("filed", claim, call=each.station, event=each.event, **counts, **about)
    if not filed:
        problems = because("mailed_log_too_late") if stored.too_late else stored.attempt.problems[:3]
        draft.tell("refused", claim, problems=problems, stays=True, **about)
    return stored.events


def _follow(draft: Draft, writer: LetterWriter, grant: Grant, line: str) -> None:
    """Keeps a mailed source if it can be read now."""
    source = read_sources(line, trusted=False)[0]
    outcome = probe(draft.context.site, source, draft.context.now)
    if not outcome.fault:
        draft.note.sources[grant.code] = source.line()
    news = [outcome.message(writer.language), *to_senders.what_becomes_public(writer, grant, writer.site.events)]
    is_answered = draft.send(to_senders.logbook(writer, grant, "\n\n".join(news), not outcome.fault))
    if outcome.fault or not is_answered:
        draft.tell("left", Claim(call=grant.call), answered=is_answered, stays=True)


def _store(draft: Draft, sent: ArrivedLogs, claim: Claim, grant: Grant | None) -> Stored:
    context, state = draft.context, draft.state
    sender_id = grant.sender_id if grant else ORGANISER_ID
    mark = f"{sender_id} {claim.call}"
    # A log that has waited must not wipe out one that came after it, nor a stray contact another station's log.
    is_newest = sent.arrived >= state.last_filed.get(mark, sent.arrived)
    is_meant = not claim.beside or (grant is not None and grant == draft.standing.coded)
    # Only the organiser's word makes an earlier date count.
    applied = sent.written if sender_id == ORGANISER_ID else sent.arrived
    tried = state.unreadable_from(grant.address, claim.call) if grant else []
    submission = Submission(claim, sent.uploads, sender_id, sent.replace and is_newest and is_meant, applied, tried)
    stored = store(context.workspace, submission, context.now, lambda: state.has(draft.mail.key))
    context.lines += map(str, stored.attempt.receipt.filed)
    if stored.events:
        draft.note.filed[mark] = sent.arrived
        if grant and grant.role is SenderRole.LISTENER:
            draft.note.applied[grant.code] = stored.events
    return stored


def _store_forwarded(draft: Draft, sent: ArrivedLogs, claim: Claim) -> Stored:
    """A listener's diploma will go to whoever wrote the application, or if that is not known, to the organiser."""
    if claim.role is not SenderRole.LISTENER:
        return _store(draft, sent, claim, None)
    site, state = draft.context.site, draft.state
    taking = [each for each in site.events if each.state.takes_logs(sent.arrived)]
    # An application of years ago, for a permanent award, says nothing about this one.
    lately = sent.arrived - CLOSED_AFTER if taking else sent.arrived
    since = min((each.period[0] for each in taking if not each.is_permanent), default=lately)
    tried = [each for each in state.applicants if each.call == claim.call and each.arrived >= since]
    if tried and same_person(sent.author) in (same_person(""), same_person(tried[0].address)):
        sent = replace(sent, author=tried[0].address, written=sent.written or tried[0].arrived)
    own = [each for each in state.valid_grants() if each.address and (each.call, each.role) == (claim.call, claim.role)]
    own = [each for each in own if not sent.author or same_person(each.address) == same_person(sent.author)]
    if own:
        stored = _store(draft, sent, claim, None)
        draft.note.applied[own[-1].code] = stored.events
        return replace(stored, dated=sent.written, diploma_to=own[-1].address)
    grant = grant_for(draft, claim, TO_ORGANISER, "", "")
    if sent.author:
        language = draft.context.writers.language_for(claim.call, sent.author)
        grant = grant.model_copy(update={"author": sent.author, "language": language})
    draft.note.grants.append(grant)
    return replace(_store(draft, sent, claim, grant), dated=sent.written, diploma_to=grant.author)


def undo_upload(draft: Draft, link: Link, grant: Grant | None) -> None:
    assert link.claim
    context, restoring = draft.context, link.action == "restore"
    whose = Sender(link.claim.call, link.claim.role, grant.sender_id if grant else ORGANISER_ID)
    done = undo(context.workspace, whose, link.uploads, restoring, context.now, lambda: draft.state.has(draft.mail.key))
    token = draft.link(**dict(link) | {"action": "undo" if restoring else "restore"})
    writer = draft.writer()
    is_answered = draft.send(receipts.undone(writer, draft.code, link.claim, done, restoring, token))
    for event, removal in done.items():
        counts = {"added": removal.gained, "removed": removal.lost}
        draft.tell("filed" if restoring else "removed", link.claim, event=event, answered=is_answered, **counts)
