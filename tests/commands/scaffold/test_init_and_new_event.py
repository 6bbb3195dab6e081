"""`init` and `new-event`."""

import json
import re
import tomllib

import pytest

from tests.github.stand_in import git
from tests.sites import EVENT, awardsite, qso


def toml(path):
    return tomllib.loads(path.read_text("utf-8"))


def test_a_new_site_and_a_new_event_build_without_a_warning(tmp_path):
    root = tmp_path / "new/site"
    for command in (["init", root], ["build", "--strict"], ["new-event", "first"], ["build", "--strict"]):
        result = awardsite(*command, *["-C", root] * (command[0] != "init"))
        assert (result.exit_code, result.stderr) == (0, "")
    assert (root / "output/pl/events/first/index.html").is_file()
    for name in ("site.toml", "events/first/event.toml", "events/first/corrections.toml"):
        schema = (root / name).read_text("utf-8").partition("\n")[0].removeprefix("#:schema ")
        assert "properties" in json.loads((root / name).parent.joinpath(schema).read_text("utf-8"))


def test_every_line_that_is_switched_off_works_when_switched_on(tmp_path):
    awardsite("init", tmp_path)
    awardsite("new-event", "first", "-C", tmp_path)
    for path in (tmp_path / "site.toml", *tmp_path.glob("events/first/*.toml")):
        path.write_text(re.sub(r"(?m)^# (?=\[\[|(?!artwork)\w+ = )", "", path.read_text("utf-8")), "utf-8")
    assert len(toml(tmp_path / "events/first/corrections.toml")) == 9  # kinds, one of them with two examples
    result = awardsite("sql", "-C", tmp_path, "select count(*) from corrections")
    assert result.stdout.split()[-1] == "10", result.stderr


def test_init_takes_its_settings_as_typed(tmp_path):
    title = 'Klub "Żagiel" \\ $x'
    awardsite("init", tmp_path, "--title", title, "--languages", "PL, de", "--repository", "Club/Awards")
    settings = toml(tmp_path / "site.toml")
    assert (settings["title"], settings["languages"]) == (title, ["pl", "de"])
    assert settings["base_url"] == "https://club.github.io/Awards/"


def test_init_in_a_fresh_clone_keeps_its_files_and_logs_byte_for_byte(tmp_path):
    git(tmp_path, "init")
    git(tmp_path, "remote", "add", "origin", "git@github.com:club/awards.git")
    (tmp_path / "README.md").write_text("Ours")
    (tmp_path / ".gitattributes").write_text("* text=auto")
    assert "https://club.github.io/awards/" in awardsite("init", tmp_path).stdout
    assert (tmp_path / "README.md").read_text() == "Ours"
    assert git(tmp_path, "check-attr", "text", "logs/a/b.adi", "a").splitlines() == [
        "logs/a/b.adi: text: unset",
        "a: text: auto",
    ]
    assert len(git(tmp_path, "check-ignore", "output/index.html", ".output.building/a").splitlines()) == 2


def test_nothing_is_overwritten(site):
    before = sorted(site.root.rglob("*"))
    assert awardsite("init", site.root).exit_code == 1
    assert site.run("new-event", "Voyage").exit_code == 1
    assert sorted(site.root.rglob("*")) == before


@pytest.mark.parametrize(
    "arguments",
    [
        ["../x"],
        ["x", "--start", "12.04.2025"],
        ["x", "--start", "2025-04-12", "--end", "2025-04-11"],
        ["x", "--stations", "nobody"],
        ["x", "--from", "nothing"],
    ],
)
def test_wrong_usage_of_new_event(site, arguments):
    assert site.run("new-event", *arguments).exit_code == 2
    assert not (site.root / "events/x").exists()


@pytest.mark.parametrize("arguments", [["--languages", "ua"], ["--languages", ""], ["--repository", "awards"]])
def test_wrong_usage_of_init(tmp_path, arguments):
    assert awardsite("init", tmp_path, *arguments).exit_code == 2


@pytest.mark.parametrize(
    "received", ['received = { "SP9-1234" = 2025-05-02 }\n', '[swl.received]\n"SP9-1234" = 2025-05-02\n\n']
)
def test_a_copy_moves_every_date_and_leaves_the_ledger(site, received):
    site.event(f"{EVENT}[swl]\ndeadline = 2025-05-01 # ours\n{received}[diplomas]\nfrom = 2025-04-22T18:00:00\n")
    site.write("events/voyage/about.en.md", "The story")
    site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\nmain,1,DL1ZZA,2025-04-22\n")
    site.write("events/voyage/corrections.toml", '[[disqualify]]\ncallsign = "DL1ZZB"\nreason = "Why"\n')
    site.log(qso("DL1ZZA"))
    assert site.run("new-event", "voyage-2027", "--from", "voyage").exit_code == 0
    folder = site.root / "events/voyage-2027"
    rules = toml(folder / "event.toml")
    assert [str(rules["start"]), str(rules["diplomas"]["from"])] == ["2027-04-12", "2027-04-22 18:00:00"]
    assert list(map(str, rules["swl"].values())) == ["2027-05-01"]
    assert sorted(path.name for path in folder.iterdir()) == ["about.en.md", "corrections.toml", "event.toml"]
    assert toml(folder / "corrections.toml") == {}
