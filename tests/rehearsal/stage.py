"""The club's GitHub, mailbox and browser. All that anyone is told also goes into `transcript.txt`, to be read."""

import re
import shutil
import uuid
from collections import Counter, defaultdict
from datetime import UTC, datetime

import pytest

from tests.github.runner import git
from tests.intake.collecting.club import ORGANISER
from tests.intake.conftest import leave_scoring_out
from tests.intake.mail.programs import gmail, text_of
from tests.intake.mail.servers import PASSWORD
from tests.sites import SiteFolder
from tests.website.manage.organiser import Organiser


def address_of(call):
    return f"{call.lower()}@private.example"


class Stage:
    def __init__(self, github, dovecot, smtp, tab):
        self.github, self.dovecot, self.smtp = github, dovecot, smtp
        self.user = uuid.uuid4().hex
        github.secrets = {"AWARDSITE_MAIL_PASSWORD": PASSWORD, "AWARDSITE_ORGANISER": ORGANISER}
        self.imap = dovecot.connect(self.user)
        self.seen = SiteFolder(github.folder / "seen")
        self.page = Organiser(tab, f"{self.seen.output.as_uri()}/", "pl")
        self.now, self.printed = "2026-03-10T10:00", ""
        self.letters, self.decisions = defaultdict(list), Counter()
        self._told = set()

    def _note(self, heading, text):
        with (self.github.folder / "transcript.txt").open("a", encoding="utf-8") as file:
            file.write(f"===== {self.now} {heading}\n{text}\n")

    def _catch_up(self):
        """Returns the new letters, by address."""
        new = defaultdict(list)
        for letter in self.smtp.letters[sum(map(len, self.letters.values())) :]:
            new[str(letter["To"])].append(letter)
            self.letters[str(letter["To"])].append(letter)
            self._note(f"{letter['To']}: {letter['Subject']}", text_of(letter))
        for comment in self.github.server.comments.values():
            if comment["id"] not in self._told:
                self._told.add(comment["id"])
                self._note(f"issue {comment['issue']}", comment["body"])
        return dict(new)

    def workflow(self, name, trigger="workflow_dispatch", payload=None, publish=True):
        """Without `publish`, only its first job runs, and a later run publishes what that has stored."""
        given = name, trigger, payload, self.now
        jobs = self.github.run(*given).jobs if publish else [self.github.job(*given).run()]
        printed = "".join(job.summary + (job.result.output if job.result else "") for job in jobs)
        assert all(job.ok for job in jobs), printed
        self.printed += printed
        self._note(f"workflow {name}", "".join(job.summary for job in jobs))
        if self.github.live:
            shutil.rmtree(self.seen.output, ignore_errors=True)
            shutil.copytree(self.github.live, self.seen.output)
        return self._catch_up()

    def collect(self, now, publish=False):
        """One pass. With `publish` it goes through the workflow, with nothing left out, and the site is built."""
        self.now = now
        if publish:
            return self.workflow("collect", "schedule")
        git(self.github.site, "pull", "origin", "main")
        with pytest.MonkeyPatch.context() as patch:
            leave_scoring_out(patch)
            for name, value in self.github.secrets.items():
                patch.setenv(name, value)
            result = SiteFolder(self.github.site).run("collect", "--now", self.now)
        assert (result.exit_code, result.stderr) == (0, "")
        self.printed += result.stdout
        return self._catch_up()

    def mail(self, message, at=None):
        """Unless `at` gives a day and time in 2026, it arrives this evening."""
        arrived = datetime.fromisoformat(f"2026-{at}" if at else f"{self.now[:10]}T21:00").replace(tzinfo=UTC)
        assert self.imap.append("INBOX", None, arrived, message)[0] == "OK"

    def reply(self, call, text="", files=None, program=gmail, at=None, to=-1):
        """To the last letter that they got, or with `to=0`, to their invitation."""
        address = address_of(call)
        self.mail(program(address, text=text, files=files, reply_to=self.letters[address][to]), at)

    def decide(self, message=None):
        """Counts what the organiser does on this day."""
        self.decisions[self.now[:10]] += 1
        if message:
            self.mail(message)

    def open(self, place=""):
        """The page asks about the last change if it cannot see all of it on the site."""
        self.page.open(place)
        self.page.tab.wait_for_function("!document.getElementById('manage').inert")
        if self.page.tab.evaluate("begun.wasSent"):
            self.page.press("Tak, jest zapisana")

    def save(self, *files):
        """Hands the page's change to GitHub, and returns the replies."""
        fields = self.page.github_form()
        link = self.page.tab.get_by_role("link", name="Otwórz formularz na GitHubie")
        link.dispatch_event("contextmenu")  # as for "open in a new tab"
        self.page.tab.wait_for_function("drafts.handedOver && !browserStore.filesOnTheWay")
        fields["pictures"] = "\n".join(map(self._attach, files))
        payload = self.github.fill_in(fields["template"], fields, "organiser")
        self.decide()
        self.workflow("change", "issues", payload)
        assert payload["issue"]["state"] == "closed", self.github.replies()[-1]
        return "\n".join(each["body"] for each in self.github.server.comments_on(payload["issue"]["number"]))

    def _attach(self, file):
        server = self.github.server
        if file["mimeType"].startswith("image/"):
            return server.attach_picture(file["name"], file["buffer"])
        return f"[{file['name']}]({server.attach(file['name'], file['buffer'])})"

    def text(self, path):
        """A Polish page of the live site, without its tags."""
        html = (self.seen.output / "pl" / path).read_text("utf-8")
        return " ".join(re.sub(r"<[^>]*>", " ", html).split())
