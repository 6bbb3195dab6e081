"""The one place that says what a message leads to. Codes authorise, and words only propose.

`decide` reads its two arguments and nothing else, and changes nothing. It never returns an empty list, and each action
ends in a stored log, a letter, or an item of the daily letter.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from site_builder.intake.collecting.notes import Awaited, Claim, Grant, Link, MailboxState, Ticket
from site_builder.intake.collecting.orders import Invitation
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.trying import FilingAttempt
from site_builder.intake.collecting.understanding import Facts, Parcel, Standing
from site_builder.logs.senders import SenderRole

History = Literal["new", "another's code", "revoked", "forged", "organiser", "finished"]
"""What the organiser should know about the sender of a log."""
Why = Literal[
    "no log",
    "unreadable",
    "too large",
    "remark",
    "no listeners",
    "other address",
    "done before",
    "no right",
    "language",
    "manual",
]


@dataclass(frozen=True)
class File:
    parcel: Parcel
    claim: Claim
    grant: Grant | None
    """None: the organiser sent it."""


@dataclass(frozen=True)
class Request:
    """Keeps logs, and asks the organiser about them."""

    parcel: Parcel
    fits: Sequence[FilingAttempt]
    history: History


@dataclass(frozen=True)
class Keep:
    """Keeps logs, and tells their sender what they wait for."""

    parcel: Parcel
    awaits: Awaited
    claims: Sequence[Claim] = ()


@dataclass(frozen=True)
class Approve:
    ticket: Ticket


@dataclass(frozen=True)
class Drop:
    """Gives up a waiting log."""

    ticket: Ticket
    why: Literal["refused", "withdrawn", "expired"]


@dataclass(frozen=True)
class Close:
    """Ends a question that a corrected log has answered."""

    ticket: Ticket


@dataclass(frozen=True)
class AskAgain:
    """Repeats a request to the organiser."""

    ticket: Ticket
    why: Literal["unclear", "other address", "forged", "attachment"]


@dataclass(frozen=True)
class Revoke:
    grants: Sequence[Grant]


@dataclass(frozen=True)
class Invite:
    invitations: Sequence[Invitation]
    faulty: Sequence[str]


@dataclass(frozen=True)
class Undo:
    link: Link
    grant: Grant | None


@dataclass(frozen=True)
class Unfollow:
    grant: Grant


@dataclass(frozen=True)
class Speak:
    language: str


@dataclass(frozen=True)
class Reply:
    """Changes nothing, and tells the writer why. `stays`: a person should read the message too."""

    why: Why
    stays: bool = True


@dataclass(frozen=True)
class Leave:
    """Leaves the message in the inbox for a person, with no answer."""


Action = (
    File
    | Request
    | Keep
    | Approve
    | Drop
    | Close
    | AskAgain
    | Revoke
    | Invite
    | Undo
    | Unfollow
    | Speak
    | Reply
    | Leave
)


def decide(facts: Facts, state: MailboxState) -> list[Action]:
    standing, said = facts.standing, facts.said
    if facts.is_void:
        return [Leave()]
    if facts.is_robot:
        attached = [each for each in facts.parcels if not each.sent.is_typed]
        logs = [each for each in attached if each.finding.fits or each.finding.unlisted]
        return [action for parcel in logs for action in _about_logs(facts, parcel, state)] or [Leave()]
    may_choose = standing.is_proven or not (standing.is_organiser or facts.is_forged or facts.is_old)
    actions = _by_link(facts, state) or _by_order(facts, state) or _by_logs(facts, state)
    if said.language and may_choose and (actions or facts.concerns_us or standing.grants or _has_waiting(facts, state)):
        return [Speak(said.language), *(actions or [Reply("language", stays=not said.is_bare)])]
    return actions or [_without_log(facts, state)]


def _has_waiting(facts: Facts, state: MailboxState) -> bool:
    return any(same_person(each.address) == same_person(facts.standing.address) for each in state.open_tickets())


def _answer(facts: Facts) -> str | None:
    """The "ok" or "no" of a link or a line. If the two disagree, there is none."""
    link = facts.standing.link
    answers = {*facts.said.orders, *([link.action] if link and link.action in ("ok", "no") else [])}
    return answers.pop() if len(answers) == 1 else None


def _by_link(facts: Facts, state: MailboxState) -> list[Action]:
    """Turns away a link that cannot count, and follows one that takes an upload back."""
    standing, link = facts.standing, facts.standing.link
    if not link or (standing.ticket and standing.ticket.awaits == "approval" and not standing.is_proven):
        return []
    if same_person(link.address) != same_person(standing.address) or not standing.is_proven:
        return [Reply("other address")]
    ticket = standing.ticket
    if standing.token in state.used or (ticket and ticket.awaits != "approval" and ticket.code in state.closed):
        return [Reply("done before", stays=False)]
    if link.action not in ("undo", "restore"):
        return []
    if facts.parcels or facts.said.order == "no":
        return _by_logs(facts, state) or [Reply("no log")]
    is_finished = link.claim is not None and not set(facts.finished[link.claim.role]).isdisjoint(link.uploads)
    if not standing.is_organiser and (is_finished or not standing.coded):
        return [Reply("no right")]
    return [Undo(link, standing.coded)]


def _by_order(facts: Facts, state: MailboxState) -> list[Action]:
    standing, said, ticket = facts.standing, facts.said, facts.standing.ticket
    actions: list[Action] = []
    is_request = ticket is not None and ticket.awaits == "approval"
    if ticket and is_request and not (standing.is_organiser and standing.is_proven):
        return [AskAgain(ticket, "forged" if standing.is_organiser else "other address")]
    if not standing.is_proven:
        return []
    if standing.is_organiser:
        if said.invitations or said.faulty:
            actions.append(Invite(said.invitations, said.faulty))
        if names := said.revoked or (facts.calls if said.order == "revoke" and not is_request else ()):
            people = {same_person(name) for name in names if "@" in name}
            named = [g for g in state.valid_grants() if g.call in names or same_person(g.address) in people]
            actions.append(Revoke(named))
    if ticket and is_request:
        if said.orders or standing.link or not actions:
            actions.append(_about_request(facts, ticket, state))
        return actions
    has_new_logs = any(not parcel.ticket for parcel in facts.parcels)
    if ticket and ticket.code not in state.closed and _answer(facts) == "no" and not has_new_logs:
        return [*actions, Drop(ticket, "withdrawn")]
    following = [grant for grant in standing.grants if state.sources.get(grant.code)]
    if said.order == "stop":
        actions += [Unfollow(grant) for grant in following if standing.coded in (None, grant)]
    return [*actions, *_by_logs(facts, state)] if actions else []


def _about_request(facts: Facts, ticket: Ticket, state: MailboxState) -> Action:
    answer = _answer(facts)
    earlier = (state.earlier_grant(ticket.address, claim.call) for claim in ticket.claims)
    grants = [grant for grant in earlier if grant and grant.address and state.valid_grant(grant.code)]
    is_approved = bool(state.closed.get(ticket.code)) and (bool(grants) or not ticket.address)
    if any(not parcel.sent.is_typed for parcel in facts.parcels):
        return Reply("manual") if is_approved else AskAgain(ticket, "attachment")
    if answer == "ok":
        return Reply("done before", stays=False) if is_approved else Approve(ticket)
    if answer not in ("no", "revoke"):
        return Reply("manual") if is_approved else AskAgain(ticket, "unclear")
    if is_approved:
        return Revoke(grants)
    return Reply("done before", stays=False) if ticket.code in state.closed else Drop(ticket, "refused")


def _by_logs(facts: Facts, state: MailboxState) -> list[Action]:
    actions = [action for parcel in facts.parcels for action in _about_logs(facts, parcel, state)]
    ticket = facts.standing.ticket
    is_question = ticket is not None and ticket.awaits == "answer" and ticket.code not in state.closed
    is_corrected = not any(each.ticket for each in facts.parcels) and any(each.finding.fits for each in facts.parcels)
    if ticket and is_question and is_corrected and facts.standing.is_proven:
        actions.append(Close(ticket))
    return actions


def _about_logs(facts: Facts, parcel: Parcel, state: MailboxState) -> list[Action]:
    standing, finding, sent = facts.standing, parcel.finding, parcel.sent
    claims = [fit.claim for fit in finding.fits]
    is_known = bool(standing.grants) or standing.is_organiser
    if sent.is_typed and not (facts.concerns_us or is_known):
        return []
    if sent.setting != "alone":
        may_be_log = all(
            standing.is_organiser or standing.grant_for(claim) or claim.role is SenderRole.LISTENER for claim in claims
        )
        if sent.setting == "amid text" and claims and may_be_log:
            return [Keep(parcel, "confirmation", claims)]
        return [Leave() if facts.is_old else Reply("remark")]
    if not claims and not finding.unlisted:
        if facts.is_old and not standing.is_proven:
            return [Leave()]
        if finding.no_listeners_in:
            return [Reply("no listeners", stays=False)]
        return [Keep(parcel, "answer", finding.claims)]
    is_asked = parcel.ticket is not None and parcel.ticket.awaits == "confirmation"
    if is_asked and not (standing.is_proven and _answer(facts) == "ok"):
        return [Keep(parcel, "confirmation", claims)]
    unlisted = [Keep(parcel, "station", finding.unlisted)] if finding.unlisted else []
    return [*_about_fits(facts, parcel, state), *unlisted]


def _about_fits(facts: Facts, parcel: Parcel, state: MailboxState) -> list[Action]:
    standing, fits = facts.standing, parcel.finding.fits
    if standing.is_organiser and fits:
        if standing.is_proven:
            return [File(parcel, fit.claim, None) for fit in fits]
        return [Request(parcel, fits, "organiser")]
    filed: list[Action] = []
    unconfirmed, queued, new = [], [], []
    for fit in fits:
        grant = standing.grant_for(fit.claim)
        if grant and not standing.is_proven:
            unconfirmed.append(fit.claim)
        elif grant and set(parcel.finished[fit.claim.role]).isdisjoint(fit.events):
            filed.append(File(parcel, fit.claim, grant))
        elif state.is_requested(standing.address, fit.claim.call):
            queued.append(fit.claim)
        else:
            new.append(fit)
    # The request comes first: if the day has no room for it, nothing of the message is done.
    actions: list[Action] = [Request(parcel, new, _history(facts, standing, new[0].claim, state))] if new else []
    if unconfirmed:
        actions.append(Keep(parcel, "confirmation", unconfirmed))
    if queued:
        actions.append(Keep(parcel, "turn", queued))
    return [*actions, *filed]


def _history(facts: Facts, standing: Standing, claim: Claim, state: MailboxState) -> History:
    earlier = state.earlier_grant(standing.address, claim.call)
    if facts.is_forged:
        return "forged"
    if standing.grant_for(claim):
        return "finished"
    if earlier and earlier.code in state.revoked:
        return "revoked"
    return "another's code" if standing.coded and standing.coded not in standing.grants else "new"


def _without_log(facts: Facts, state: MailboxState) -> Action:
    standing = facts.standing
    is_ours = facts.concerns_us or standing.grants or standing.is_organiser or _has_waiting(facts, state)
    if not is_ours or (facts.is_old and not standing.is_proven):
        return Leave()
    if facts.too_large:
        return Reply("too large")
    if facts.unread:
        return Reply("unreadable")
    # Thanks in a reply need no reader, but a subject alone can be a whole message.
    stays = not (standing.is_proven and facts.said.is_bare and not facts.said.orders)
    return Reply("manual" if standing.is_organiser else "no log", stays)
