"""Letters are written into notes first and sent afterwards, so none is lost. Limits keep spam from using them up."""

import secrets
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from site_builder.intake.collecting.notes import Addressee, Decision, MailboxState, Quota
from site_builder.intake.collecting.secrets import ORGANISER, same_person
from site_builder.intake.mail.mailbox import MailError, Note
from site_builder.intake.mail.sending import Delivery, Letter, Postman
from site_builder.problems.messages import Message

# Gmail allows 500 letters a day, and a person may use the same mailbox.
LETTERS_A_DAY = 400
A_DAY_IN_ALL: dict[Quota, int] = {"stranger": 60, "request": 40, "approved": 250}
A_DAY_FOR_ONE: dict[Quota, int] = {"stranger": 5, "request": 5, "approved": 30}
_DAY = timedelta(days=1)
_GIVE_UP_AFTER = timedelta(days=7)


def has_room(state: MailboxState, quota: Quota, address: str) -> bool:
    """Whether this address may cause one more letter of this kind today."""
    recent = [note.key for note in state.journal.notes.values() if abs(state.now - note.at) < _DAY]
    causes = [each.caused_by for key in recent for each in state.contents[key].letters if each.quota == quota]
    # The organiser may forward everyone's logs in one evening.
    own = 0 if quota == "request" and state.is_organiser(address) else causes.count(same_person(address))
    return len(causes) < A_DAY_IN_ALL[quota] and own < A_DAY_FOR_ONE[quota]


class Outbox:
    def __init__(self, state: MailboxState, postman: Postman) -> None:
        self._state, self._postman = state, postman
        self._inherited = set(state.contents)
        self._tried: set[str] = set()
        self.sent = 0
        self.failure: MailError | None = None

    def unsent(self) -> Iterator[tuple[str, Note, int, Addressee]]:
        """Yields the letters to send, but not those that another collector has written since this one began."""
        state = self._state
        for note in list(state.journal.notes.values()):
            if note.key in self._inherited or note.writer == state.journal.writer:
                for index, addressee in enumerate(state.contents[note.key].letters):
                    if (key := f"sent:{index}:{note.key}") not in state.contents:
                        yield key, note, index, addressee

    def flush(self) -> None:
        """Sends what is unsent. A failure of the SMTP server is kept in `failure`: logs can be filed without it."""
        state = self._state
        for key, note, index, addressee in self.unsent():
            if key in self._tried or not (addressee.to or state.organisers) or state.has(key):
                continue
            notes = state.journal.notes.values()
            today = sum(each.key.startswith("sent:") and abs(state.now - each.at) < _DAY for each in notes)
            if self.failure or today >= LETTERS_A_DAY:
                return
            self._tried.add(key)
            try:
                delivery = self.deliver(note, index)
            except MailError as error:
                if error.protocol == "imap":
                    raise
                self.failure = error
                return
            self.sent += delivery == "sent"
            if delivery != "not now" or state.now - note.at > _GIVE_UP_AFTER:
                state.record(key, Decision())

    def deliver(self, note: Note, index: int, anew: bool = False) -> Delivery:
        """Sends one letter of a note. `anew`: under a new id, or mail programs would hide it as a copy."""
        files, prefix = self._state.journal.files(note), f"letter-{index}"
        if prefix not in files:  # a person has just deleted the note
            return "not now"
        attached = {name.partition("+")[2]: data for name, data in files.items() if name.startswith(f"{prefix}+")}
        letter = Letter.from_bytes(files[prefix])
        return self.send(replace(letter, id=letter.id + secrets.token_hex(4)) if anew else letter, attached)

    def send(self, letter: Letter, files: dict[str, bytes]) -> Delivery:
        delivery = self._postman.send(replace(letter, to=letter.to or self._state.organisers[0]), files)
        if delivery == "no such address" and not letter.to:
            raise MailError("smtp", Message("smtp_refuses_organiser", secret=ORGANISER))
        return delivery
