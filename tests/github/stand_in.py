"""A stand-in for GitHub: a bare repository, a loopback server and a runner."""

import yaml

from tests.github.runner import SCRIPTS, SETTINGS, Run, git
from tests.github.server import BOT, Server

__all__ = ["ADDRESS", "SCRIPTS", "SETTINGS", "GitHub", "Server", "git"]
ADDRESS = "https://club.github.io/awards/"


class GitHub:
    def __init__(self, folder, server, site):
        """`site` becomes the first commit, and is the organiser's clone from then on."""
        self.folder, self.server, self.site = folder, server, site
        self.bare = folder / "awards.git"
        server.bare = self.bare
        self.installations, self.can_install, self.cached = 0, True, False
        self.caches, self.secrets = {}, {}
        self.retired = set()  # actions, each as `uses` names it
        self._dispatched = 0
        git(folder, "init", "--bare", "--initial-branch=main", self.bare)
        if not (site / ".git").exists():
            git(site, "init", "--initial-branch=main")
        git(site, "config", "remote.origin.url", self.bare.as_uri())
        self.commit(pull=False)
        server.answer("pages", {"build_type": "workflow", "html_url": ADDRESS})

    def commit(self, pull=True, date="2025-04-01T00:00:00Z"):
        """The organiser pushes what has changed in their clone."""
        git(self.site, "add", "--all")
        git(self.site, "commit", "--allow-empty", "-m", "Change the site", date=date)
        if pull:
            git(self.site, "pull", "--rebase", "origin", "main", date=date)
        git(self.site, "push", "origin", "main")

    def file(self, path):
        return git(self.bare, "show", f"main:{path}")

    def files(self, below):
        return git(self.bare, "ls-tree", "-r", "--name-only", "main", below).splitlines()

    def subjects(self):
        return git(self.bare, "log", "--format=%s", "main").splitlines()

    def replies(self):
        """What the workflows have written in other people's issues."""
        theirs = [number for number, issue in self.server.issues.items() if issue["user"]["login"] != BOT]
        return [each["body"] for each in self.server.comments.values() if each["issue"] in theirs]

    def own_issues(self):
        return [issue for issue in self.server.issues.values() if issue["user"]["login"] == BOT]

    def notices(self):
        """The text that the organiser finds in the workflows' open issues."""
        numbers = [issue["number"] for issue in self.own_issues() if issue["state"] == "open"]
        return "\n".join(each["body"] for number in numbers for each in self.server.comments_on(number))

    @property
    def live(self):
        return self.server.live

    def tip(self):
        return git(self.bare, "rev-parse", "main")

    def dispatches(self):
        return self.server.sent("publish.yml/dispatches")

    def issue(self, links, station="SQ8ZZA", author="activator", event="", ticked=(), form="upload-log.yml"):
        """What GitHub sends when the site's own form is filled in. `ticked` numbers the boxes."""
        values = {"station": station, "event": event, "log": "\n".join(f"[file]({link})" for link in links)}
        return self.fill_in(form, values, author, ticked)

    def fill_in(self, form, values, author, ticked=()):
        sections = []
        for field in yaml.safe_load(self.file(f".github/ISSUE_TEMPLATE/{form}"))["body"]:
            if "id" in field:
                boxes = enumerate(field["attributes"].get("options", ()))
                text = "\n".join(f"- [{'x' if n in ticked else ' '}] {box['label']}" for n, box in boxes)
                text = text or values.get(field["id"]) or "_No response_"
                if language := field["attributes"].get("render"):
                    text = f"```{language}\n{text}\n```"
                sections.append(f"### {field['attributes']['label']}\n\n{text}")
        issue = self.server.open_issue(author, "\n\n".join(sections))
        return {"action": "opened", "issue": issue, "sender": {"login": author}}

    def job(self, workflow, event_name="push", payload=None, now="2025-04-14"):
        """A workflow's first job alone."""
        return Run(self, workflow, event_name, payload or {}, now).first_job()

    def run(self, workflow, event_name="push", payload=None, now="2025-04-14"):
        """A whole run, and then those that it dispatches. GitHub pins each to the commit from before the last push."""
        before = self.tip()
        first = Run(self, workflow, event_name, payload or {}, now).run()
        while self._dispatched < len(self.dispatches()):
            self._dispatched += 1
            assert self._dispatched < 20, "the runs start each other without end"
            pinned, before = before, self.tip()
            Run(self, "publish", "workflow_dispatch", {}, now, pinned).run()
        return first

    def publish(self, now="2025-04-14"):
        return self.run("publish", now=now).jobs[0]

    def upload(self, payload, now="2025-04-14"):
        """Only the job that files the log."""
        return self.job("upload", "issue_comment" if "comment" in payload else "issues", payload, now).run()
