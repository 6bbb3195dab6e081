"""The files under .github: one source, clean under three linters, and a builder that installs."""

import json
import os
import re
import subprocess
import sys
from importlib import metadata

import pytest
import yaml

from site_builder.github.workflow_files import FORM_PATH, running_builder, workflow_files
from tests.github.stand_in import SCRIPTS
from tests.sites import REPOSITORY, awardsite

WORKFLOWS = sorted((REPOSITORY / ".github/workflows").glob("*.yml"))
ACTIONS = sorted((REPOSITORY / ".github/actions").glob("*/action.yml"))
FORMS = sorted((REPOSITORY / "site_builder/github/templates/forms").glob("*.yml"))
PINS = ".github/builder/requirements.txt"
COMMIT = "0123456789abcdef0123456789abcdef01234567"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_this_repository_and_a_new_site_have_the_same_workflows(tmp_path):
    awardsite("init", tmp_path)
    for name in workflow_files(["pl"]):
        assert (tmp_path / name).read_text("utf-8") == (REPOSITORY / name).read_text("utf-8"), name


@pytest.mark.parametrize(
    "command",
    [
        ["actionlint", *WORKFLOWS],
        ["zizmor", "--offline", *WORKFLOWS, *ACTIONS],
        ["check-jsonschema", "--builtin-schema", "vendor.github-workflows", *WORKFLOWS],
        ["check-jsonschema", "--builtin-schema", "vendor.github-actions", *ACTIONS],
        ["check-jsonschema", "--builtin-schema", "vendor.github-issue-forms", *FORMS],
    ],
    ids=["actionlint", "zizmor", "workflow-schema", "action-schema", "form-schema"],
)
def test_linters_pass(command):
    run(os.path.join(SCRIPTS, command[0]), *command[1:], cwd=REPOSITORY)


@pytest.mark.parametrize("path", WORKFLOWS + ACTIONS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_actions_are_pinned_and_no_text_reaches_a_shell(path):
    file = yaml.safe_load(path.read_text("utf-8"))
    assert path in ACTIONS or file["permissions"] == {}
    outside = r"[\w/-]+" if path in ACTIONS else "checkout"  # no update can replace a pin in a workflow
    for job in [file["runs"]] if path in ACTIONS else file["jobs"].values():
        for step in job.get("steps", [job]):
            if "uses" in step:
                assert re.fullmatch(rf"actions/{outside}@[0-9a-f]{{40}}|\./\.github/[\w/.-]+", step["uses"])
            else:
                assert "${{" not in step["run"]


@pytest.mark.parametrize("path", FORMS, ids=lambda path: path.name)
def test_a_form_accepts_only_extensions_that_other_forms_are_known_to_work_with(path):
    """GitHub drops the whole form for one that it does not know."""
    for field in yaml.safe_load(path.read_text("utf-8"))["body"]:
        if field["type"] == "upload":
            known = {".zip", ".gz", ".log", ".txt", ".csv", ".png", ".jpg", ".jpeg", ".gif", ".pdf"}
            assert set(field["validations"]["accept"].split(",")) <= known


@pytest.mark.parametrize("path", FORMS, ids=lambda path: path.name)
def test_each_form_warns_that_it_is_public_and_starts_the_workflow(path):
    warning, *fields = yaml.safe_load(path.read_text("utf-8"))["body"]
    assert " is public" in warning["attributes"]["value"]
    labels = [field["attributes"]["label"].partition(" / ")[0] for field in fields]
    workflow, expected, heading = {
        "upload-log": ("actions/upload/action", ["Callsign", "Log file", "Event", "Options"], "Log file"),
        "change": ("workflows/change", ["Change to the site", "Pictures"], "Change to the site"),
    }[path.name.partition(".")[0]]
    assert labels == expected
    assert f"'### {heading}'" in (REPOSITORY / f".github/{workflow}.yml").read_text("utf-8")


def test_the_pins_resolve_and_the_carried_builder_builds(tmp_path):
    site, target = tmp_path / "site", tmp_path / "installed"
    awardsite("init", site)
    offline = {**os.environ, "PIP_NO_INDEX": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    # The pinned libraries are installed here already, so this needs no network.
    run(sys.executable, "-m", "pip", "install", "-r", PINS, "--dry-run", cwd=site, env=offline)
    [wheel] = site.glob(".github/builder/*.whl")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-compile", "--target", target, wheel, env=offline)
    program = "import site_builder.cli as cli; print(cli.__file__); cli.main(['build'])"
    printed = run(sys.executable, "-c", program, cwd=site, env={**os.environ, "PYTHONPATH": str(target)})
    assert printed.startswith(str(target))
    assert (site / "output/en/index.html").is_file()


@pytest.mark.parametrize(
    ("origin", "requirement"),
    [
        (
            {"url": "https://git.example/awardsite", "vcs_info": {"commit_id": COMMIT}},
            f"awardsite @ git+https://git.example/awardsite@{COMMIT}",
        ),
        (
            {"url": "https://files.example/a.whl", "archive_info": {"hashes": {"sha256": "ab"}}},
            "awardsite @ https://files.example/a.whl#sha256=ab",
        ),
        ({"url": "ssh://git@git.example/awardsite", "vcs_info": {"commit_id": COMMIT}}, "./.github/builder/awardsite-"),
        ({"url": "file:///somewhere", "dir_info": {}}, "./.github/builder/awardsite-"),
    ],
)
def test_the_default_builder_is_the_one_that_was_installed(monkeypatch, origin, requirement):
    read_text = metadata.PathDistribution.read_text
    monkeypatch.setattr(
        metadata.PathDistribution,
        "read_text",
        lambda self, name: json.dumps(origin) if name == "direct_url.json" else read_text(self, name),
    )
    assert running_builder().requirement.startswith(requirement)


@pytest.mark.parametrize(
    "source",
    ["awardsite", "git+https://git.example/awardsite", "git+https://git.example/a@main", "http://files.example/a.whl"],
)
def test_a_builder_that_is_not_pinned_is_refused(tmp_path, source):
    assert awardsite("init", tmp_path, "--builder", source).exit_code == 2
    assert list(tmp_path.iterdir()) == []


def test_workflows_changes_the_pin_and_keeps_a_translated_form(tmp_path):
    awardsite("init", tmp_path)
    (tmp_path / FORM_PATH).write_text("translated")
    (tmp_path / ".github/workflows/check.yml").unlink()
    result = awardsite("workflows", "-C", tmp_path, "--builder", f"https://git.example/awardsite@{COMMIT}")
    assert "Changed .github/workflows/check.yml" in result.stdout
    _, builder, *libraries = (tmp_path / PINS).read_text("utf-8").splitlines()
    assert builder == f"awardsite @ git+https://git.example/awardsite@{COMMIT}"
    assert libraries == (REPOSITORY / "requirements.txt").read_text("utf-8").splitlines()
    assert list(tmp_path.glob(".github/builder/*.whl")) == []
    assert (tmp_path / FORM_PATH).read_text() == "translated"
