"""The package as users get it: the theme, the SQL and the country data must travel with it."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.sites import REPOSITORY, qso, require

SHIPPED = ("site_builder", "themes", "pyproject.toml", "requirements.txt", "README.md", "LICENSE", ".gitignore")


def run(*command, cwd):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run([str(part) for part in command], cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def copy_of_the_source(folder):
    folder.mkdir()
    for name in SHIPPED:
        copy = shutil.copytree if (REPOSITORY / name).is_dir() else shutil.copy
        copy(REPOSITORY / name, folder / name)
    return folder


def as_wheel(source):
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=source)
    return next(source.glob("dist/*.whl"))


def as_git_address(source):
    git = (require("git"), "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for arguments in (("init",), ("add", "."), ("commit", "-m", "Test")):
        run(*git, *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packaged", [as_wheel, as_git_address])
def test_an_installed_copy_builds_a_site(site, tmp_path, packaged):
    source = copy_of_the_source(tmp_path / "source")
    home = tmp_path / "environment"
    venv.create(home, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    # The dependencies are borrowed, so that the test needs no network. The checkout is not among them.
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = Path(paths["scripts"], "python")
    flags = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile")
    run(python, "-m", "pip", "install", *flags, packaged(source), cwd=tmp_path)
    source.rename(tmp_path / "gone")

    site.log(qso("SP5ZZA"), qso("SP5ZZA", band="20m"))
    run(Path(paths["scripts"], "awardsite"), "build", cwd=site.root)
    theme = run(python, "-c", "from site_builder.theme import BUILT_IN; print(BUILT_IN)", cwd=site.root)
    assert Path(theme.strip()).is_relative_to(home.resolve())
    assert site.cells("results", "callsign region points") == ["SP5ZZA PL 10"]
    assert (site.output / "diplomas/voyage/main/SP5ZZA.pdf").read_bytes().startswith(b"%PDF")
    assert "Dyplom" in (site.output / "pl/call/SP5ZZA.html").read_text("utf-8")


def test_every_dependency_is_pinned_within_its_bounds():
    lines = (REPOSITORY / "requirements.txt").read_text().splitlines()
    pins = dict(line.split(" ;")[0].split("==") for line in lines)
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text())["project"]
    for requirement in map(Requirement, project["dependencies"]):
        assert pins[requirement.name] in requirement.specifier


def test_help_loads_no_heavy_library():
    heavy = "{'duckdb', 'pyarrow', 'reportlab', 'pikepdf', 'pypdfium2', 'PIL', 'pydantic', 'jinja2', 'watchfiles'}"
    script = (
        "import sys; from site_builder.cli import main; main(['--help'], standalone_mode=False);"
        f"print(sorted({heavy} & set(sys.modules)))"
    )
    assert run(sys.executable, "-c", script, cwd=REPOSITORY).splitlines()[-1] == "[]"
