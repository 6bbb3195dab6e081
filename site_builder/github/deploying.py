"""Puts the built site on GitHub Pages, and checks that it is there.

Pages names a deployment by a commit, and may ignore a second one of the same name while it reports success.
actions/deploy-pages always gives the commit that the run began on, which for an upload or a date is online already.
So its requests are made here, with a commit that has not been deployed. If Pages does not take that commit, the
run's own is given, exactly as the action would.
"""

import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from site_builder.github.api import BOT, api, request_json, start_publishing
from site_builder.github.branch import WorkflowBranch
from site_builder.github.runner import WORKFLOWS, repository_url, set_output, setting, summarise
from site_builder.github.status.live_site import STAMP, Stamp, live_stamp, site_address
from site_builder.github.status.notices import close_published
from site_builder.github.status.watch import tell_of_move
from site_builder.problems import Place, Stop

# For each try, the seconds to wait for the live site. The last outlasts the ten minutes that Pages lets caches keep it.
WAITS = (90, 90, 630)
_LONGEST_DEPLOYMENT = 600
_BUSY_PAUSES = (0, 15, 30, 60, 120, 180, 240)  # together, longer than a deployment may take
_POLL = 3
_FAILED = ("deployment_failed", "deployment_content_failed", "deployment_cancelled", "deployment_lost")
PUBLISH_FILE = Place(f"{WORKFLOWS}/publish.yml")


def deploy(root: Path, now: datetime) -> None:
    branch, address = WorkflowBranch(root), site_address()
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
            except Stop as halt:
                if commit == own or _is_busy(halt):
                    raise
                _hand_to_pages(own)
                fell_back = True
            _wait_for(built, address, seconds)
            break
        except Stop as halt:
            if _is_busy(halt):  # no other commit would help
                raise
            failure = halt
    else:
        if fell_back and (setting("GITHUB_EVENT_NAME"), setting("GITHUB_ACTOR")) != ("workflow_dispatch", BOT):
            with suppress(Stop):
                start_publishing()  # that run begins on a commit that has not been deployed
        raise failure
    summarise(f"The site at <{address}> is up to date.")
    with suppress(Stop):
        tell_of_move(root, before, built, now)
    with suppress(Stop):  # the site is online all the same, and Calendar tells them later
        close_published(built, address)


def _is_busy(halt: Stop) -> bool:
    return any(problem.kind == "another_deployment_in_progress" for problem in halt.problems)


def _create_deployment(commit: str) -> dict[str, Any]:
    """Asks Pages to deploy. It refuses while another deployment is in progress, so that is waited out."""
    address, token = setting("ACTIONS_ID_TOKEN_REQUEST_URL"), setting("ACTIONS_ID_TOKEN_REQUEST_TOKEN")
    for pause in _BUSY_PAUSES:
        time.sleep(pause)
        identity = request_json("GET", address, token, "ACTIONS_ID_TOKEN_REQUEST_URL").get("value")
        wanted = {"artifact_id": int(setting("ARTIFACT_ID")), "pages_build_version": commit, "oidc_token": identity}
        try:
            return dict(api("POST", "pages/deployments", wanted))
        except Stop as halt:
            if not any("in progress" in problem.values.get("answer", "") for problem in halt.problems):
                raise
    raise Stop.at(PUBLISH_FILE, "another_deployment_in_progress")


def _hand_to_pages(commit: str) -> None:
    created = _create_deployment(commit)
    path = f"pages/deployments/{created.get('id') or (created.get('status_url') or '').rpartition('/')[2] or commit}"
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
            raise Stop.at(PUBLISH_FILE, "deployment_ended_badly", status=status)
    with suppress(Stop):  # Pages takes no other deployment while this one lasts
        api("POST", f"{path}/cancel")
    raise Stop.at(PUBLISH_FILE, "deployment_unfinished")


def _wait_for(built: Stamp, address: str, seconds: int) -> None:
    deadline = time.monotonic() + seconds
    while (live := live_stamp(address)) != built:
        if time.monotonic() >= deadline:
            kind = "live_site_is_older" if live else "live_site_has_no_stamp"
            settings = repository_url("settings/pages")
            raise Stop.at(PUBLISH_FILE, kind, deployments=len(WAITS), address=address, file=STAMP, settings=settings)
        time.sleep(_POLL)
