"""Letters are written into notes first and sent afterwards, so none is lost. Limits keep spam from using them up."""

import secrets
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Literal, NamedTuple

from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Addressee,
    Decision,
    MailboxState,
    NoteContents,
    Quota,
    Undelivered,
    without_codes,
)
from site_builder.intake.collecting.secrets import ORGANISER, same_person
from site_builder.intake.mail.incoming import Failure
from site_builder.intake.mail.journal import Note
from site_builder.intake.mail.mailbox import MailError
from site_builder.intake.mail.sending import Delivery, Letter, Postman
from site_builder.logs.senders import SenderRole
from site_builder.problems.messages import Message

# Gmail allows 500 letters a day, and a person may use the same mailbox.
LETTERS_A_DAY = 400
A_DAY_IN_ALL: dict[Quota, int] = {"stranger": 60, "request": 40, "approved": 250}
A_DAY_FOR_ONE: dict[Quota, int] = {"stranger": 5, "request": 5, "approved": 30}
REQUESTS_FROM_ORGANISER = 15
"""A day, for mail that has the organiser's address and no code. Anyone can write that address."""
KEPT_FOR_ACTIVATORS = 10
"""Of the day's requests. One activator's log decides the points of many hunters."""
_DAY = timedelta(days=1)
_GIVE_UP_AFTER = timedelta(days=7)
_SENT = "sent:"


def _recent(state: MailboxState) -> list[NoteContents]:
    return [state.contents[note.key] for note in state.journal.notes.values() if abs(state.now - note.at) < _DAY]


def has_room(state: MailboxState, quota: Quota, address: str) -> bool:
    """Whether this address may cause one more letter of this kind today."""
    causes = [each.caused_by for contents in _recent(state) for each in contents.letters if each.quota == quota]
    most = REQUESTS_FROM_ORGANISER if quota == "request" and state.is_organiser(address) else A_DAY_FOR_ONE[quota]
    return len(causes) < A_DAY_IN_ALL[quota] and causes.count(same_person(address)) < most


def takes_activators_place(state: MailboxState, contents: NoteContents) -> bool:
    """Whether this note is a request for anyone but an activator, when the day has had its share of those."""

    def is_others(each: NoteContents) -> bool:
        ticket = each.ticket
        if not ticket or not any(letter.quota == "request" for letter in each.letters):
            return False
        return ticket.address == TO_ORGANISER or bool(ticket.claim and ticket.claim.role is not SenderRole.ACTIVATOR)

    return is_others(contents) and sum(map(is_others, _recent(state))) >= A_DAY_IN_ALL["request"] - KEPT_FOR_ACTIVATORS


class Posting(NamedTuple):
    """One try at sending one letter of a note."""

    note: Note
    number: int
    addressee: Addressee
    bounces: int = 0
    """How often the letter has come back before."""

    @property
    def key(self) -> str:
        """That of the note which says that the server has taken the letter, or never will."""
        return f"{_SENT}{self.number}{'+' * self.bounces}:{self.note.key}"


def _undelivered(posting: Posting, letter: Letter, why: Literal["refused", "bounced", "given up"]) -> Decision:
    failed = Undelivered(to=letter.to, subject=without_codes(letter.subject), why=why, letter=posting.key)
    return Decision(NoteContents(undelivered=[failed]))


class Outbox:
    def __init__(self, state: MailboxState, postman: Postman) -> None:
        self._state, self._postman = state, postman
        self._inherited = set(state.contents)
        self._tried: set[str] = set()
        self.sent = 0
        self.failure: MailError | None = None

    def unsent(self) -> Iterator[Posting]:
        """Yields the letters to send, but not those that another collector has written since this one began."""
        state = self._state
        notes = [
            note
            for note in state.journal.notes.values()
            if note.key in self._inherited or note.writer == state.journal.writer
        ]
        for note in notes:
            contents = state.contents[note.key]
            postings = [Posting(note, number, addressee) for number, addressee in enumerate(contents.letters)]
            postings += filter(None, (self._again(each, note) for each in contents.undelivered))
            yield from (each for each in postings if each.key not in state.contents)

    def _posting(self, key: str) -> Posting | None:
        number, _, note_key = key.removeprefix(_SENT).partition(":")
        if not (note := self._state.journal.notes.get(note_key)):
            return None
        index = int(number.rstrip("+"))
        return Posting(note, index, self._state.contents[note_key].letters[index], number.count("+"))

    def _again(self, failed: Undelivered, bounce: Note) -> Posting | None:
        """A letter that has bounced goes once more after a day. One to the organiser also goes again at once."""
        if failed.why != "bounced" or not (posting := self._posting(failed.letter)):
            return None
        contents = self._state.contents[posting.note.key]
        waits = [timedelta(), _DAY] if failed.to == TO_ORGANISER else [_DAY]
        is_settled = contents.ticket and contents.ticket.code in self._state.closed
        if is_settled or posting.bounces >= len(waits) or self._state.now - bounce.at < waits[posting.bounces]:
            return None
        return posting._replace(bounces=posting.bounces + 1)

    def bounced(self, failure: Failure) -> Decision | None:
        """Returns the note for a report of a failed delivery, if that is about a letter of ours."""
        keys = [key for key, each in self._state.contents.items() if each.sent_id and each.sent_id in failure.ids]
        if not keys or not (posting := self._posting(keys[-1])) or not (found := self.letter_of(posting)):
            return None
        letter = found[0]
        if letter.to == TO_ORGANISER or (failure.may_pass and not posting.bounces):
            return _undelivered(posting, letter, "bounced")
        return _undelivered(posting, letter, "given up" if failure.may_pass else "refused")

    def flush(self) -> None:
        """Sends what is unsent. A failure of the SMTP server is kept in `failure`: logs can be filed without it."""
        state = self._state
        for posting in sorted(self.unsent(), key=lambda each: not state.contents[each.note.key].daily):
            if posting.key in self._tried or not (posting.addressee.to or state.organisers) or state.has(posting.key):
                continue
            notes = state.journal.notes.values()
            today = sum(each.key.startswith(_SENT) and abs(state.now - each.at) < _DAY for each in notes)
            if self.failure or today >= LETTERS_A_DAY:
                return
            self._tried.add(posting.key)
            try:
                self._post(posting)
            except MailError as error:
                if error.protocol == "imap":
                    raise
                self.failure = error

    def _post(self, posting: Posting) -> None:
        if not (found := self.letter_of(posting)):
            return
        letter, delivery = found[0], self.send(*found)
        is_old = self._state.now - posting.note.at > _GIVE_UP_AFTER
        if delivery == "sent":
            self.sent += 1
            self._state.record(posting.key, Decision(NoteContents(sent_id=letter.id)))
        elif delivery == "no such address":
            self._state.record(posting.key, _undelivered(posting, letter, "refused"))
        elif delivery == "not now" and is_old:
            self._state.record(posting.key, _undelivered(posting, letter, "given up"))

    def letter_of(self, posting: Posting) -> tuple[Letter, dict[str, bytes]] | None:
        """Fetches the letter and its files, unless a person has just deleted the note."""
        files, prefix = self._state.journal.files(posting.note), f"letter-{posting.number}"
        if prefix not in files:
            return None
        attached = {name.partition("+")[2]: data for name, data in files.items() if name.startswith(f"{prefix}+")}
        letter = Letter.from_bytes(files[prefix])
        return replace(letter, id=letter.id + "0" * posting.bounces), attached

    def send_again(self, note: Note) -> bool:
        """Sends a note's first letter to the organiser under a new id, or mail programs would hide it as a copy."""
        for number, addressee in enumerate(self._state.contents[note.key].letters):
            if addressee.to == TO_ORGANISER and (found := self.letter_of(Posting(note, number, addressee))):
                return self.send(replace(found[0], id=found[0].id + secrets.token_hex(4)), found[1]) == "sent"
        return False

    def send(self, letter: Letter, files: dict[str, bytes]) -> Delivery:
        delivery = self._postman.send(replace(letter, to=letter.to or self._state.organisers[0]), files)
        if delivery == "no such address" and not letter.to:
            raise MailError("smtp", Message("smtp_refuses_organiser", secret=ORGANISER))
        return delivery

    def misses_organiser(self) -> bool:
        """Whether the latest letter to the organiser has bounced, so that no letter can tell them so."""
        contents = self._state.contents
        postings = (self._posting(key) for key, each in reversed(contents.items()) if each.sent_id)
        latest = next((each.key for each in postings if each and each.addressee.to == TO_ORGANISER), None)
        return any(failed.letter == latest for each in contents.values() for failed in each.undelivered)
