"""A club with a site and a mailbox, seen as its people see it."""

import re
import subprocess
import uuid
from datetime import UTC, datetime

from site_builder.intake.collecting import one_pass
from site_builder.intake.collecting.daily import report
from tests.filing.stored import pushed_calls, stored_calls
from tests.intake.mail.programs import BOX, gmail
from tests.intake.mail.servers import HOST, PASSWORD
from tests.sites import EVENT, SITE, SiteFolder, qso, require

ORGANISER, ANNA, BOB, LISTENER = (f"{name}@private.example" for name in ("boss", "anna", "bob", "listener"))
NOW = "2025-04-20T12:00"
ENGLISH_SITE = SITE.replace('["pl", "en"]', '["en"]')


def log(*calls, day=12, station="SQ8ZZA"):
    """A contact at 10:00, 10:01 and so on, with what must stay private."""
    private = {"name": "Zofia Prywatna", "email": "zofia@private.example"}
    records = [qso(call, f"2025-04-{day} 10:{at:02}", station=station, **private) for at, call in enumerate(calls)]
    return {"Jan Kowalski.adi": "<EOH>\n" + "".join(records)}


def code_of(letter):
    return re.search(r"\[(\w{4}-\w{4}-\w{4})\]", letter["Subject"])[1]


def git(folder, *arguments):
    who = ["-c", "user.name=Club", "-c", "user.email=club@example.org"]
    command = [require("git"), *who, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, encoding="utf-8").stdout


class Club:
    def __init__(self, site, dovecot, smtp, monkeypatch):
        self.site, self.dovecot, self.smtp, self.monkeypatch = site, dovecot, smtp, monkeypatch
        self.user, self.remote, self.printed = uuid.uuid4().hex, None, ""
        self.imap = dovecot.connect(self.user)
        self.use(f"imap://{HOST}:{dovecot.port}", f"smtp://{HOST}:{smtp.port}")
        site.event(EVENT + "\n[swl]  # as in the rule sheet\ndeadline = 2025-04-25\n")
        monkeypatch.setenv("AWARDSITE_MAIL_PASSWORD", PASSWORD)
        monkeypatch.setenv("AWARDSITE_ORGANISER", ORGANISER)
        monkeypatch.delenv("AWARDSITE_SOURCES", raising=False)
        monkeypatch.setattr(one_pass, "do_daily_work", lambda *_: None)

    def with_daily_letters(self):
        """Most tests are about the letters that a message causes at once, and need no scoring each day."""
        self.monkeypatch.setattr(one_pass, "do_daily_work", report.do_daily_work)

    def use(self, imap, smtp):
        inbox = f'[inbox]\naddress = "{BOX}"\nimap = "{imap}"\nsmtp = "{smtp}"\nuser = "{self.user}"\n'
        self.site.write("site.toml", ENGLISH_SITE + inbox)

    def with_remote(self):
        self.remote = self.site.root.with_name("remote.git")
        git(self.site.root.parent, "init", "--quiet", "--bare", "--initial-branch=main", self.remote)
        git(self.site.root, "init", "--quiet", "--initial-branch=main")
        git(self.site.root, "remote", "add", "origin", self.remote)
        self.site.write(".gitignore", "output/\n")
        self.push()

    def push(self):
        git(self.site.root, "add", "--all")
        git(self.site.root, "commit", "--quiet", "--message", "Change the site")
        git(self.site.root, "push", "--quiet", "--set-upstream", "origin", "main")

    def clone(self):
        folder = self.site.root.with_name(uuid.uuid4().hex)
        git(folder.parent, "clone", "--quiet", self.remote, folder)
        return SiteFolder(folder)

    def receive(self, message, at=NOW, folder="INBOX", flags=None):
        assert self.imap.append(folder, flags, datetime.fromisoformat(at).replace(tzinfo=UTC), message)[0] == "OK"

    def count(self, folder="INBOX", criteria="ALL"):
        self.imap.select(folder, readonly=True)
        return len(self.imap.search(None, criteria)[1][0].split())

    def run(self, *arguments, now=NOW):
        result = self.site.run("collect", "--now", now, *arguments)
        self.printed += result.stdout + result.stderr
        return result

    def collect(self, *messages, now=NOW):
        """Returns the new letters, by address."""
        for message in messages:
            self.receive(message, now)
        before = len(self.smtp.letters)
        result = self.run(now=now)
        assert (result.exit_code, "could not be handled" in result.stderr) == (0, False), result.stderr
        letters = {}
        for letter in self.smtp.letters[before:]:
            letters.setdefault(str(letter["To"]), []).append(letter)
        return letters

    def approve(self, message, sender=ANNA, now=NOW):
        """Returns the receipt."""
        [request] = self.collect(message, now=now)[ORGANISER]
        [receipt] = self.collect(gmail(ORGANISER, text="ok", reply_to=request), now=now)[sender]
        return receipt

    def approve_anna(self, *calls):
        return self.approve(gmail(ANNA, "log", files=log(*calls or ["SP5ZZA"]), headers={"From": ANNA}))

    def stored(self, folder="voyage"):
        """The calls in the stored logs: on the remote, if there is one."""
        return pushed_calls(self.remote, folder) if self.remote else stored_calls(self.site.root, folder)

    def in_english(self):
        """Polish callsigns would get Polish letters."""
        self.monkeypatch.setattr(
            "site_builder.intake.collecting.letter_writer.LetterWriters.language_of", lambda *_: "en"
        )
