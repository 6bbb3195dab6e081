"""docs/reference/files.md: no key goes undescribed, and its examples work."""

import re
from importlib import import_module
from pkgutil import iter_modules

from site_builder import config
from site_builder.config import limits
from site_builder.config.base import Model
from site_builder.standings.numbering.ledger import COLUMNS
from tests.sites import EVENT, REPOSITORY, qso
from tests.standings.scoring.scored import Scored

PAGE = (REPOSITORY / "docs/reference/files.md").read_text("utf-8")


def keys_in(text):
    """Words that stand as code: alone, as a [heading] or before an equals sign."""
    prose = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
    spans = re.findall(r"`([^`\n]+)`", prose) + re.findall(r"^#+ (.*\[.*)", prose, re.MULTILINE)
    return {key for span in spans for key in re.findall(r"(?:^|(?<=[\[.]))\w+(?=$|[\].])|\w+(?= =)", span)}


def test_every_key_of_every_file_is_described():
    described = keys_in(PAGE)
    checked, missing = 0, []
    for name in (module.name for module in iter_modules(config.__path__)):
        module = import_module(f"{config.__name__}.{name}")
        for model in vars(module).values():
            if isinstance(model, type) and issubclass(model, Model) and model.__module__ == module.__name__:
                keys = [
                    model.model_fields[field].alias or field
                    for field in vars(model).get("__annotations__", {})
                    if field in model.model_fields
                ]
                checked += len(keys)
                missing += [f"{model.__name__}.{key}" for key in keys if key not in described]
    assert checked > 100
    assert missing == []
    assert set(COLUMNS) <= described


def test_the_examples_make_a_working_site(site):
    settings, regions, corrections = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)
    needs = re.findall(r"^\| `(\{ .* \})` \|", PAGE, re.MULTILINE)
    stations = 'others = ["SP5ZZO", "SP5ZZK", "SQ5ZZK", "SP5ZZJ"]\nclub ='
    hard = f'[[awards]]\nid = "hard"\ntitle = "Hard"\nneeds = [{", ".join(needs)}]\n'
    site.write("site.toml", settings + regions)
    site.event(EVENT.replace("club =", stations).replace('"main"', '"pl"') + hard)
    site.write("events/voyage/corrections.toml", corrections)
    site.write("events/voyage/issued.csv", re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)[0])
    site.log(qso("SP5ZYA"), qso("SP5ZZA", band="20m"), qso("DL1ZZG", "2025-04-13 09:30"))
    scored = Scored(site.root, "2025-05-01")
    assert len(needs) == 10
    assert [str(problem) for problem in scored.problems if problem.path.endswith(".toml")] == []
    assert scored.lines("select callsign, region, points from results order by all") == [
        "DL1ZZG DL 0",
        "JA1ZZI DX 5",
        "SP5ZZA EU 10",
    ]
    assert scored.lines("select number, status from diplomas order by all") == ["1 issued", "2 withdrawn"]


def test_the_stated_limits_are_those_of_the_code():
    changes = (REPOSITORY / "docs/reference/changes.md").read_text("utf-8")
    million = 10**6
    assert f"| One TOML file | {limits.TOML_BYTES // million} MB" in PAGE
    assert f"| A title | {limits.TITLE_CHARACTERS:,} characters" in PAGE
    assert f"in a TOML file | {limits.TEXT_CHARACTERS:,} characters" in PAGE
    assert f"| One Markdown file | {limits.STORY_BYTES // million} MB" in PAGE
    assert f"that it holds | {limits.CHANGE_BYTES // million} MB" in changes
    assert f"| One picture | {limits.PICTURE_BYTES // million} MB" in changes
    assert f"| Steps for one file | {limits.CHANGE_STEPS:,} |" in changes
    for page in (PAGE, changes):
        assert f"| {limits.NESTING} levels |" in page
        assert f"{limits.PICTURE_PIXELS // million} million pixels" in page
