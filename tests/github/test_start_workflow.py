"""A copy of the template, before and after Start, and awardsite's own repository."""

import pytest

from tests.github.runner import Run, holds
from tests.github.stand_in import ADDRESS, GitHub, git
from tests.github.template import NOT_RUN, copy_of_the_repository, press_start


@pytest.fixture
def github(tmp_path, server):
    return GitHub(tmp_path, server, copy_of_the_repository(tmp_path / "copy", ("tests", "benchmarks")))


def would_test(github):
    run = Run(github, "tests", "push", {}, "2025-04-01")
    job = run.first_job().run()
    assert job.ok
    context = run.context | {"needs": {"source": job.context["steps"]["kind"]}}
    [answer] = {holds(other, context, True) for other in list(run.definitions.values())[1:]}
    return answer


def scheduled_runs_are_green(github):
    return all(github.run(workflow, "schedule").green for workflow in ("calendar", "collect"))


def test_a_new_copy_is_green_and_quiet_until_start_makes_it_a_site(github, server):
    first = github.tip()
    pushed = github.run("publish")
    assert (pushed.green, would_test(github), scheduled_runs_are_green(github)) == (True, False, True)
    assert (github.live, github.installations, github.tip(), server.issues) == (None, 0, first, {})
    assert "/club/awards/actions/workflows/start.yml" in pushed.jobs[0].summary

    run = press_start(github, title=' Klub "Żagiel" ', languages="PL; en")
    assert (run.green, server.forbidden, server.issues) == (True, [], {})
    assert f"({ADDRESS}pl/manage.html)" in run.jobs[0].summary
    assert "switched on" not in run.jobs[0].summary and "Problems" not in run.jobs[1].summary
    assert "Klub &#34;Żagiel&#34;" in (github.live / "pl/index.html").read_text("utf-8")
    assert "club/awards/issues/new?template=change.yml" in (github.live / "assets/manage/data.js").read_text("utf-8")
    assert git(github.bare, "diff", "--name-only", first, "main", "--", ".github/workflows") == ""
    assert {name.partition("/")[0] for name in github.files(".")} == {
        *(".github", ".gitattributes", ".gitignore", ".schemas", "README.md", "content", "docs", "logs", "site.toml")
    }
    assert github.file(".github/builder/requirements.txt").splitlines()[1][2:] in github.files(".github/builder")
    assert (would_test(github), scheduled_runs_are_green(github)) == (False, True)

    tree = git(github.bare, "rev-parse", "main^{tree}")
    assert "nothing was changed" in press_start(github, title="Another").jobs[0].summary
    assert git(github.bare, "rev-parse", "main^{tree}") == tree


def test_start_names_what_is_still_off_and_the_site_follows_once_pages_is_on(github, server):
    server.answer("pages", {}, status=404)
    server.repository |= {"private": True, "has_issues": False}
    [job] = press_start(github).jobs
    assert job.ok
    for link in ("settings)", "settings/pages)", "settings#features)", "actions/workflows/publish.yml)"):
        assert f"/club/awards/{link}" in job.summary
    assert f"({ADDRESS}en/manage.html)" in job.summary
    assert scheduled_runs_are_green(github)
    assert "Pages is switched off" in github.notices()
    assert "This repository is private" in github.notices()
    server.repository["private"] = False
    server.answer("pages", {"build_type": "workflow", "html_url": ADDRESS})
    assert scheduled_runs_are_green(github)
    assert ((github.live / "en/manage.html").is_file(), github.notices()) == (True, "")


def test_start_changes_nothing_for_a_wrong_language_or_a_clubs_own_event(github, server):
    server.repository["template_repository"] = {"name": "awardsite"}
    before = github.tip()
    [job] = press_start(github, languages="polski").jobs
    assert (job.ok, github.tip(), "run Start again" in job.summary) == (False, before, True)
    (github.site / "events/iskra-2025/about.de.md").write_text("Unsere Aktion")
    github.commit()
    before = github.tip()
    [job] = press_start(github).jobs
    assert (job.ok, github.tip(), "about.de.md" in job.summary) == (False, before, True)


def test_an_untouched_copy_starts_though_the_templates_sample_has_changed(tmp_path, server):
    folder = copy_of_the_repository(tmp_path / "copy", NOT_RUN)
    (folder / "events/iskra-2025/about.de.md").write_text("Eine neue Geschichte")
    github = GitHub(tmp_path, server, folder)
    server.repository["template_repository"] = {"name": "awardsite"}
    assert github.job("start", "workflow_dispatch").run().ok
    assert github.files("events") == []


@pytest.mark.parametrize("known_by", ["its mark as a template", "its history"])
def test_awardsites_own_repository_runs_its_tests_and_cannot_be_started(tmp_path, server, known_by):
    folder = copy_of_the_repository(tmp_path / "own", NOT_RUN)
    if known_by == "its history":
        git(folder, "init", "--initial-branch=main")
        git(folder, "commit", "--allow-empty", "-m", "Begin")
    else:
        server.repository["is_template"] = True
    github = GitHub(tmp_path, server, folder)
    before = github.tip()
    [job] = press_start(github).jobs
    assert (job.ok, github.tip(), server.issues, would_test(github)) == (False, before, {}, True)
    assert "Use this template" in job.summary
