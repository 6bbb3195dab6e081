"""The guides' commands work as written, and the reference keeps up with the commands."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import click
import pytest
import yaml

from site_builder.cli import main
from tests.github.stand_in import SCRIPTS, SETTINGS, GitHub, git
from tests.sites import REPOSITORY, awardsite, qso

DOCS = REPOSITORY / "docs"
COMMANDS = main.list_commands(click.Context(main))


def text(page):
    [path] = DOCS.glob(f"*/{page}")
    return path.read_text("utf-8")


def blocks(page):
    return re.findall(r"^```(.*)\n((?s:.*?))^```$", text(page), re.MULTILINE)


def type_in(line, monkeypatch):
    program, *arguments = shlex.split(line)
    if program == "cd":
        monkeypatch.chdir(*arguments)
        return ""
    if program == "git":
        return git(Path.cwd(), *arguments)
    assert program == "awardsite"
    result = awardsite(*arguments)
    assert (result.exit_code, result.stderr) == (0, ""), line
    return result.stdout


@pytest.mark.parametrize(("page", "language"), [("terminal.md", "en"), ("terminal.pl.md", "pl")])
def test_the_terminal_guide_as_written(page, language, tmp_path, server, monkeypatch):
    (tmp_path / "first").mkdir()
    (tmp_path / "first/README.md").write_text("# awards\n")
    github = GitHub(tmp_path, server, tmp_path / "first")
    # The guide's address leads to the stand-in.
    monkeypatch.setenv("GIT_CONFIG_COUNT", "1")
    monkeypatch.setenv("GIT_CONFIG_KEY_0", f"url.{github.bare.as_uri()}.insteadOf")
    monkeypatch.setenv("GIT_CONFIG_VALUE_0", "https://github.com/club/awards.git")
    monkeypatch.chdir(tmp_path)
    for kind, content in blocks(page):
        if saved := re.search(r"file=(\S+)( end)?", kind):
            with open(saved[1], "a" if saved[2] else "w", encoding="utf-8") as file:
                file.write(content)
        for line in content.splitlines() if kind == "console" else ():
            if line.startswith("$ "):
                printed = type_in(line[2:], monkeypatch)
            else:
                assert line in printed.splitlines()
    assert "DL1ZZA.pdf" in Path(f"output/{language}/call/DL1ZZA.html").read_text("utf-8")
    assert "Erika" not in next(Path("logs/trial/uploads/SP5ZZA").iterdir()).read_text("utf-8")
    assert "title = " in github.file("events/voyage/event.toml")
    if language != "en":
        return  # what follows in the browser is the same

    github.site = tmp_path / "awards"
    [account] = (content for kind, content in blocks("hosting.md") if kind == "toml")
    with (github.site / "site.toml").open("a", encoding="utf-8") as file:
        file.write(account)
    github.commit()
    for bands, has_diploma in ((["40m"], False), (["20m", "80m"], True)):
        log = "".join(qso("DL1ZZA", f"2027-04-12 1{band[0]}:00", band, station=None) for band in bands)
        github.upload(github.issue([server.attach("log.txt", log)], "SP5ZZA", "sp5zza-on-github"), "2027-04-13")
        assert "Problems" not in github.publish("2027-04-13").summary.partition("| Log")[0]
        assert ("DL1ZZA.pdf" in (github.live / f"{language}/call/DL1ZZA.html").read_text("utf-8")) == has_diploma


@pytest.mark.parametrize("page", ["guide.md", "guide.pl.md"])
def test_the_guide_has_eight_steps_and_no_command(page):
    assert re.findall(r"^### (\d+)\.", text(page), re.MULTILINE) == list("12345678")
    assert blocks(page) == []


def with_subcommands(name):
    command = main.get_command(click.Context(main), name)
    return {name: command} | {f"{name} {sub}": each for sub, each in getattr(command, "commands", {}).items()}


def test_the_reference_has_a_section_for_each_command():
    assert sorted(re.findall(r"^## (.*)", text("commands.md"), re.MULTILINE)) == COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
def test_the_reference_names_exactly_the_options_and_the_help_has_an_example(name):
    section = text("commands.md").partition(f"\n## {name}\n")[2].partition("\n## ")[0]
    options = set()
    for full_name, command in with_subcommands(name).items():
        assert f"awardsite {full_name}" in section
        assert re.search(rf"Examples?:\n +awardsite {full_name}", awardsite(*full_name.split(), "--help").stdout)
        options |= {flag for option in command.params if isinstance(option, click.Option) for flag in option.opts}
    assert set(re.findall(r"`(--?[A-Za-z][\w-]*)", section)) == options - {"-C", "--root"}


@pytest.mark.parametrize("polish", sorted(path.name for path in DOCS.glob("*/*.pl.md")))
def test_a_polish_page_has_the_headings_steps_and_rows_of_its_english_twin(polish):
    def outline(page):
        return re.findall(r"^ *(#+ |\d+\. |\| |```)", text(page), re.MULTILINE)

    assert outline(polish) == outline(polish.replace(".pl.md", ".md"))


def test_the_gitlab_recipe_is_valid_and_records_numbers(site, github, tmp_path):
    [recipe] = (content for kind, content in blocks("other-hosts.md") if kind == "yaml")
    (tmp_path / "ci.yml").write_text(recipe, "utf-8")
    subprocess.run(
        [f"{SCRIPTS}/check-jsonschema", "--builtin-schema", "vendor.gitlab-ci", tmp_path / "ci.yml"], check=True
    )
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"))
    github.commit()
    script = "\n".join(line for line in yaml.safe_load(recipe)["pages"]["script"] if "pip install" not in line)
    given = {"CI_DEFAULT_BRANCH": "main", "CI_PAGES_URL": "https://example.org/a", "GITLAB_USER_EMAIL": "a@example.org"}
    subprocess.run(["sh", "-ec", script], cwd=site.root, env={**os.environ, **SETTINGS, **given}, check=True)
    assert "main,1,DL1ZZA" in github.file("events/voyage/issued.csv")
    assert (site.root / "public/diplomas/voyage/main/DL1ZZA.pdf").is_file()
