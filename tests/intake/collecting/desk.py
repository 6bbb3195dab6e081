"""A mailbox with no server: notes in memory, and each message handed straight to the handling."""

import re
from datetime import datetime
from email.message import EmailMessage
from itertools import count
from urllib.parse import unquote

from site_builder.intake.collecting import deciding, handling, notes
from site_builder.intake.collecting.context import Mail, PassContext
from site_builder.intake.collecting.letter_writer import LetterWriters
from site_builder.intake.collecting.understanding import understand
from site_builder.intake.collecting.workspace import Workspace
from site_builder.intake.mail.incoming import read_message
from site_builder.intake.mail.journal import Note
from site_builder.intake.mail.sending import Letter
from tests.filing.stored import stored_calls
from tests.intake.collecting.club import ENGLISH_SITE, NOW, ORGANISER
from tests.intake.mail.programs import BOX, gmail, text_of

INBOX = f'[inbox]\naddress = "{BOX}"\nimap = "imaps://mail.example.org"\nsmtp = "smtps://mail.example.org"\n'


class MemoryJournal:
    writer = "desk"

    def __init__(self, *_):
        self.notes, self._files = {}, {}

    def refresh(self):
        pass

    def add(self, key, at, contents, files):
        self.notes[key], self._files[key] = Note(len(self.notes), key, at, self.writer, contents), dict(files)

    def files(self, note):
        return self._files[note.key]


def link_in(letter, start):
    """The subject of the letter's first link that begins so."""
    subjects = map(unquote, re.findall(rf"^mailto:{BOX}\?subject=(\S+)$", text_of(letter), re.M))
    return next(subject for subject in subjects if subject.startswith(start))


def press(sender, letter, start, **more):
    return gmail(sender, link_in(letter, start), **more)


class Desk:
    def __init__(self, site, monkeypatch):
        site.write("site.toml", ENGLISH_SITE + INBOX)
        with monkeypatch.context() as patch:
            patch.setattr(notes, "Journal", MemoryJournal)
            self.state = notes.MailboxState(None, BOX, [ORGANISER], datetime.fromisoformat(NOW))
        self.site, self._numbers, self.news = site, count(), []

    def context(self, now=NOW):
        workspace, self.state.now = Workspace(self.site.root, None), datetime.fromisoformat(now)
        return PassContext(workspace, self.state, LetterWriters(workspace.site), self.state.now)

    def _mail(self, raw, now, marks):
        message = read_message(raw)
        vars(message).update(marks)
        return Mail(f"message:{next(self._numbers)}", datetime.fromisoformat(now), message, too_large=False)

    def decide(self, raw, **marks):
        """The actions, which are not done."""
        return deciding.decide(understand(self.context(), self._mail(raw, NOW, marks)), self.state)

    def receive(self, raw=None, now=NOW, arrived=None, **marks):
        """Handles a message, takes up what has waited, and returns the letters by address."""
        before, context = len(self.state.contents), self.context(now)
        if raw and (decision := handling.decide(context, mail := self._mail(raw, arrived or now, marks))):
            self.state.record(mail.key, decision)
        for ticket in handling.waited_enough(context):
            handling.take_up(context, ticket)
        letters, self.news = {}, []
        for note in list(self.state.journal.notes.values())[before:]:
            files = self.state.journal.files(note)
            self.news += self.state.contents[note.key].news
            for index in range(len(self.state.contents[note.key].letters)):
                letter = _as_message(files, f"letter-{index}")
                letters.setdefault(letter["To"], []).append(letter)
        return letters

    def approve(self, raw, sender):
        """Returns the request and the receipt."""
        [request] = self.receive(raw)[ORGANISER]
        return request, self.receive(gmail(ORGANISER, text="ok", reply_to=request))[sender][0]

    def stored(self):
        return stored_calls(self.site.root, "voyage")

    def from_organiser(self, text, subject="", **more):
        return gmail(ORGANISER, f"{subject} {self.state.organiser_code}", text, **more)


def _as_message(files, prefix):
    letter, message = Letter.from_bytes(files[prefix]), EmailMessage()
    message["To"], message["Subject"] = letter.to or ORGANISER, letter.subject
    message["Message-ID"] = f"<{letter.id}@example.org>"
    message.set_content(letter.text)
    for name, data in files.items():
        if name.startswith(f"{prefix}+"):
            message.add_attachment(data, "application", "octet-stream", filename=name.partition("+")[2])
    message["Content-Language"] = letter.language
    return message
