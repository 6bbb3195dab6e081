"""GitHub's API, its attachments and Pages, on loopback. Each behaviour is from GitHub's docs or a public report."""

import json
import re
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from urllib.parse import parse_qsl, quote, unquote

API = "/api/repos/club/awards/"
LIVE = "/live/"
BOT = "github-actions[bot]"
PEOPLE = {"manager": "write", "organiser": "admin", "stranger": "read"}
SCOPES = {"issues": "issues", "pages": "pages", "actions": "actions", "compare": "contents", "commits": "contents"}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "null")
        self.server.requests.append((self.command, self.path, sent, dict(self.headers)))
        status, headers, body = self.server.respond(self.command, self.path, sent, self.headers)
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_PUT = do_PATCH = do_DELETE = do_GET

    def log_message(self, *arguments):
        pass


def reply(value, status=200, headers=None):
    return status, headers or {}, json.dumps(value).encode()


NOT_FOUND = reply({"message": "Not Found"}, 404)


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.answers, self.requests = {}, []
        self.bare = None
        self.tokens = {}  # each job's permissions
        self.forbidden = []  # requests that lacked one
        self.slept = 0  # the jobs' pauses take no real time
        self.limit, self.too_early = None, 0
        self.issues, self.comments, self.numbers, self.ids = {}, {}, count(1), count(1000)
        self.notified = []  # nobody watches the repository, so only a mention in new text reaches anyone
        self.repository = {"is_template": False, "private": False, "has_issues": True}
        self.takes_only = None  # or the only commits by which Pages lets a deployment be named
        self.artifacts, self.deployments, self.live = {}, {}, None
        self.busy_until = 0  # by `slept`: another deployment is in progress
        self.shown_labels = None  # or by issue, the labels that lists still show, since a change takes seconds
        self.mishaps = []  # for the next deployments: "ignored", or the status that they end or stay in
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, request, client_address):
        """A client may hang up on a file that is too large."""

    def answer(self, path, value, status=200):
        self.answers[API + path] = reply(value, status)

    def attach(self, name, content):
        """As on GitHub, the address redirects to the file."""
        link, stored = (f"/user-attachments/files/{len(self.answers) + n}/{name}" for n in (100, 900))
        self.answers[unquote(link)] = (302, {"Location": self.url + quote(unquote(stored))}, b"")
        self.answers[unquote(stored)] = (200, {}, content.encode() if isinstance(content, str) else content)
        return self.url + link

    def attach_picture(self, name, content):
        """What GitHub writes into a text box for a picture. Its address has no name, and `name` is often "Image"."""
        link = f"/user-attachments/assets/19c8c8f2-f8f9-45b9-9b1f-{len(self.answers):012}"
        self.answers[link] = (302, {"Location": self.attach("stored", content)}, b"")
        return f'<img width="800" height="566" alt="{name.rsplit(".", 1)[0]}" src="{self.url}{link}" />'

    def sent(self, ending):
        return [body for method, path, body, _ in self.requests if method != "GET" and path.endswith(ending)]

    def fetched(self):
        return [path for _, path, _, _ in self.requests if path.startswith("/user-attachments")]

    def throttle(self, seconds, status, told_by, below=API):
        """Refuses requests for so long, from the first one on. `told_by` is a header, or None for the message alone."""
        self.limit = {"seconds": seconds, "status": status, "told_by": told_by, "below": below}

    def _throttled(self, path):
        if not self.limit or not path.startswith(self.limit["below"]):
            return None
        self.too_early += "until" in self.limit and self.slept < self.limit["until"]
        left = int(self.limit.setdefault("until", self.slept + self.limit["seconds"]) - self.slept)
        headers = {
            "retry-after": {"retry-after": left},
            "x-ratelimit-reset": {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(time.time()) + left + 1},
        }.get(self.limit["told_by"])
        message = {"message": "You have exceeded a secondary rate limit."}
        return reply(message, self.limit["status"], headers) if left > 0 else None

    def respond(self, method, address, sent, headers):
        path, _, query = address.partition("?")
        path, query = unquote(path), dict(parse_qsl(query))
        granted = self.tokens.get(headers.get("Authorization", "").removeprefix("Bearer "), {})
        if refusal := self._throttled(path):
            return refusal
        scope = SCOPES.get(path.removeprefix(API).partition("/")[0])
        if scope and granted.get(scope) not in (("read", "write") if method == "GET" else ("write",)):
            self.forbidden.append((method, path))
            return reply({"message": "Resource not accessible by integration"}, 403)
        if path in self.answers:
            return self.answers[path]
        if (method, path) == ("POST", f"{API}pages/deployments") and self.slept < self.busy_until:
            cause = "due to in progress deployment. Please cancel 31ea516 first or wait for it to complete."
            return reply({"message": f"Deployment request failed for {sent['pages_build_version']} {cause}"}, 400)
        if path == API.rstrip("/"):
            return reply(self.repository)
        if path == "/identity":
            return reply({"value": "identity"}) if granted.get("id-token") == "write" else NOT_FOUND
        if path.startswith(LIVE):
            file = self.live and self.live / path.removeprefix(LIVE)
            return (200, {}, file.read_bytes()) if file and file.is_file() else NOT_FOUND
        for pattern, handler in self._routes().items():
            if found := re.fullmatch(pattern, f"{method} {path.removeprefix(API)}"):
                value = handler(query if method == "GET" else sent, *found.groups())
                if isinstance(value, list) and method == "GET":
                    size = min(int(query.get("per_page", 30)), 100)
                    value = value[(int(query.get("page", 1)) - 1) * size :][:size]
                return NOT_FOUND if value is None else reply(value)
        return NOT_FOUND

    def _routes(self):
        return {
            r"GET collaborators": self._collaborators,
            r"GET collaborators/(.+)/permission": lambda _, name: {"permission": PEOPLE.get(name, "read")},
            r"GET commits": self._commits,
            r"GET git/commits/(\w+)": lambda _, commit: self._commits({"sha": commit, "path": "."})[0],
            r"GET issues": self._list_issues,
            r"POST issues": lambda sent: self.open_issue(BOT, sent["body"]),
            r"PATCH issues/(\d+)": self._change_issue,
            r"GET issues/(\d+)/comments": lambda _, number: self.comments_on(int(number)),
            r"POST issues/(\d+)/comments": lambda sent, number: self.comment(int(number), BOT, sent["body"]),
            r"PATCH issues/comments/(\d+)": lambda sent, key: self.comments[int(key)].update(sent) or {},
            r"DELETE issues/comments/(\d+)": lambda _, key: self.comments.pop(int(key), None),
            r"POST issues/(\d+)/labels": self._add_labels,
            r"DELETE issues/(\d+)/labels/(.+)": self._remove_label,
            r"GET compare/(\w+)\.\.\.(\w+)": self._compare,
            r"POST pages/deployments": self._create_deployment,
            r"GET pages/deployments/(\w+)": lambda _, commit: {"status": self.deployments[commit]},
            r"POST pages/deployments/\w+/cancel": lambda _: {},
            r"(?:POST|PUT) actions/workflows/[\w-]+\.yml/(?:dispatches|enable)": lambda _: {},
        }

    def _collaborators(self, _):
        rights = {name: {"admin": role == "admin", "push": role != "read"} for name, role in PEOPLE.items()}
        return [{"login": name, "permissions": given} for name, given in rights.items()]

    def _notify(self, text):
        self.notified += re.findall(r"(?<![\w`])@([\w-]+)", text)

    def open_issue(self, author, body):
        number = next(self.numbers)
        self.issues[number] = {"number": number, "state": "open", "user": {"login": author}, "body": body, "labels": []}
        self._notify(body if author == BOT else "")
        return self.issues[number]

    def comment(self, number, author, body):
        key = next(self.ids)
        self.comments[key] = {"id": key, "issue": number, "user": {"login": author}, "body": body}
        self._notify(body)
        return self.comments[key]

    def comments_on(self, number):
        return [comment for comment in self.comments.values() if comment["issue"] == number]

    def _list_issues(self, query):
        return [
            issue
            for issue in reversed(self.issues.values())
            if query.get("state", "open") in ("all", issue["state"])
            and query.get("creator") in (None, issue["user"]["login"])
            and query.get("labels") in (None, *self._listed_labels(issue))
        ]

    def _listed_labels(self, issue):
        if self.shown_labels is not None:
            return self.shown_labels.get(issue["number"], ())
        return [label["name"] for label in issue["labels"]]

    def _change_issue(self, sent, number):
        self.issues[int(number)].update(sent)
        return self.issues[int(number)]

    def _add_labels(self, sent, number):
        labels = self.issues[int(number)]["labels"]
        labels += [{"name": name} for name in sent["labels"] if {"name": name} not in labels]
        return labels

    def _remove_label(self, _, number, name):
        labels = self.issues[int(number)]["labels"]
        return (labels.remove({"name": name}) or labels) if {"name": name} in labels else None

    def _git_agrees(self, *arguments):
        return subprocess.run(["git", *arguments], cwd=self.bare, capture_output=True).returncode == 0

    def _commits(self, query):
        command = ["git", "log", "--format=%H %P", query.get("sha", "main"), "--", query["path"]]
        lines = subprocess.run(command, cwd=self.bare, capture_output=True, text=True, check=True).stdout.splitlines()
        return [{"sha": sha, "parents": [{"sha": each} for each in parents]} for sha, *parents in map(str.split, lines)]

    def _compare(self, _, base, head):
        ahead = self._git_agrees("merge-base", "--is-ancestor", base, head)
        return {"status": "identical" if base == head else "ahead" if ahead else "behind"}

    def _create_deployment(self, sent):
        """The name must be a commit that GitHub has."""
        commit = sent["pages_build_version"]
        if sent["oidc_token"] != "identity" or not self._git_agrees("cat-file", "-e", f"{commit}^{{commit}}"):
            return None
        if self.takes_only is not None and commit not in self.takes_only:
            return None
        self.deploy(sent["artifact_id"], commit)
        return {"id": commit}

    def deploy(self, artifact, commit):
        """A second deployment of a commit gets the status of the first, and changes nothing."""
        if commit not in self.deployments:
            mishap = self.mishaps.pop(0) if self.mishaps else None
            self.deployments[commit] = "succeed" if mishap in (None, "ignored") else mishap
            self.live = self.live if mishap else self.artifacts[artifact]
        return self.deployments[commit] == "succeed"
