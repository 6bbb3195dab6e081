"""Puts a built site on GitHub Pages, and ends well only once the live site is that one.

Pages names a deployment by a commit, and may ignore a second one of the same name while it reports success.
actions/deploy-pages always gives the commit that the run began on, which for an upload or a date is online already.
So its requests are made here, with a commit that has not been deployed. If Pages does not take that commit, the
run's own is given, exactly as the action would.
"""

import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from site_builder.github.api import BOT, api, request_json, start_publishing
from site_builder.github.branch import Branch
from site_builder.github.runner import WORKFLOWS, repository_url, set_output, setting, summarise
from site_builder.github.status.live_site import STAMP, Stamp, live_stamp, site_address
from site_builder.github.status.open_issues import close_published
from site_builder.problems import Stop, stop

# For each try, the seconds to wait for the live site. The last outlasts the ten minutes that Pages lets caches keep it.
WAITS = (90, 90, 630)
_LONGEST_DEPLOYMENT = 600
_POLL = 3
_FAILED = ("deployment_failed", "deployment_content_failed", "deployment_cancelled", "deployment_lost")
_WORKFLOW = f"{WORKFLOWS}/publish.yml"


def deploy(root: Path, now: datetime) -> None:
    branch, address = Branch(root), site_address()
    built = Stamp.from_bytes((root / "output" / STAMP).read_bytes())
    set_output("url", address)
    before = live_stamp(address)
    used = before is not None and before.tree == built.tree
    own, fell_back = setting("GITHUB_SHA"), False
    for seconds in WAITS:
        commit = branch.push_empty("Publish again", now) if used else built.commit
        used = True
        try:
            try:
                _hand_to_pages(commit)
            except Stop:
                if commit == own:
                    raise
                _hand_to_pages(own)
                fell_back = True
            _wait_for(built, address, seconds)
            break
        except Stop as halt:
            failure = halt
    else:
        if fell_back and (setting("GITHUB_EVENT_NAME"), setting("GITHUB_ACTOR")) != ("workflow_dispatch", BOT):
            with suppress(Stop):
                start_publishing()  # that run begins on a commit that has not been deployed
        raise failure
    summarise(f"The site at <{address}> is up to date.")
    with suppress(Stop):  # the site is online all the same, and Calendar tells them later
        close_published(built, address)


def _hand_to_pages(commit: str) -> None:
    address, token = setting("ACTIONS_ID_TOKEN_REQUEST_URL"), setting("ACTIONS_ID_TOKEN_REQUEST_TOKEN")
    identity = request_json("GET", address, token, "for the run's identity").get("value")
    wanted = {"artifact_id": int(setting("ARTIFACT_ID")), "pages_build_version": commit, "oidc_token": identity}
    created = api("POST", "pages/deployments", wanted)
    path = f"pages/deployments/{created.get('id') or (created.get('status_url') or '').rpartition('/')[2] or commit}"
    fix = "see githubstatus.com; a later run tries again"
    waited = 0
    while waited < _LONGEST_DEPLOYMENT:
        pause = min(_POLL + waited // 4, 30)
        time.sleep(pause)
        waited += pause
        status = None
        with suppress(Stop):  # the deployment goes on, whether or not GitHub answers
            status = api("GET", path).get("status")
        if status == "succeed":
            return
        if status in _FAILED:
            raise stop(_WORKFLOW, 1, f"GitHub Pages ended the deployment with {status}", fix)
    with suppress(Stop):  # Pages takes no other deployment while this one lasts
        api("POST", f"{path}/cancel")
    raise stop(_WORKFLOW, 1, "GitHub Pages did not finish the deployment in ten minutes", fix)


def _wait_for(built: Stamp, address: str, seconds: int) -> None:
    deadline = time.monotonic() + seconds
    while (live := live_stamp(address)) != built:
        if time.monotonic() >= deadline:
            cause = "still shows an older build" if live else f"does not give the file {STAMP}"
            fix = f"check the address and any custom domain at {repository_url('settings/pages')}"
            raise stop(_WORKFLOW, 1, f"after {len(WAITS)} deployments, {address} {cause}", fix)
        time.sleep(_POLL)
