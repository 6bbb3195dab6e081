"""The Start workflow: makes a copy of the template a club's own site, and says what is left to do."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from site_builder.commands.scaffold import DEFAULT_LANGUAGES
from site_builder.commands.scaffold.new_site import NewSite, language_codes, organisers_page
from site_builder.commands.scaffold.starting import start_site
from site_builder.config.loading import load_site
from site_builder.github.api import api
from site_builder.github.branch import WorkflowBranch
from site_builder.github.runner import WORKFLOWS, repository_url, set_output, setting, summarise, trigger
from site_builder.github.status.live_site import pages_address
from site_builder.github.status.watch import repository_kind
from site_builder.github.updating.steps import template_address
from site_builder.github.workflow_files import carried_builder
from site_builder.problems import Place, Stop, errors_only

_WORKFLOW = Place(f"{WORKFLOWS}/start.yml")


def start(root: Path, now: datetime) -> None:
    """Starts the site. A second run changes nothing, so it can be repeated once Pages is switched on."""
    branch, address = WorkflowBranch(root), pages_address()
    for _ in branch.attempts():
        kind = repository_kind(root)
        if kind == "source":
            raise Stop.at(_WORKFLOW, "start_in_source_repository")
        if kind == "site":
            summarise("**This site is your own already, so nothing was changed.**\n")
            break
        start_site(_asked_for(root, address), _is_untouched(branch.commit()))
        if branch.push(["."], "Start the site", now):
            summarise("**Your site is started.**\n")
            break
    set_output("publish", "true" if address else "false")
    if switches := list(_switches(address)):
        summarise("\n".join(["## Still to be switched on", "", *(f"- {line}" for line in switches), ""]))
    with errors_only() as found:
        settings = load_site(root, found).settings
    page = organisers_page(address or settings.base_url, settings.languages)
    when = "When this run has turned green" if address else "When the site is online"
    summarise(f"## Next\n\n{when}, open **[the organiser's page]({page})** and press **New event**.")


def _is_untouched(commit: str) -> bool:
    """Whether GitHub made this very commit from a template."""
    return bool(api("GET", "").get("template_repository")) and api("GET", f"git/commits/{commit}").get("parents") == []


def _asked_for(root: Path, address: str | None) -> NewSite:
    inputs = trigger().get("inputs") or {}
    try:
        languages = language_codes((inputs.get("languages") or "").strip() or DEFAULT_LANGUAGES)
    except ValueError as error:
        raise Stop.at(_WORKFLOW, "start_languages_unreadable", complaint=error) from None
    title = (inputs.get("title") or "").strip()
    return NewSite(root, languages, carried_builder(template_address()), title, setting("GITHUB_REPOSITORY"), address)


def _switches(address: str | None) -> Iterator[str]:
    repository, settings = api("GET", ""), repository_url("settings")
    if repository.get("private"):
        yield (
            f"**The repository is private**, so pictures and logs cannot be attached to its forms, and Pages needs a "
            f"paid plan. At the end of [its settings]({settings}), choose **Change visibility** and make it public."
        )
    if not address:
        yield (
            f"**Pages**, which puts the site online. Open [its settings]({repository_url('settings/pages')}) and set "
            f"**Source** to **GitHub Actions**. Then open [Publish]({repository_url('actions/workflows/publish.yml')}) "
            "and press **Run workflow**."
        )
    if repository.get("has_issues") is False:
        yield f"**Issues**, through which changes are saved. Tick it under [Features]({settings}#features)."
