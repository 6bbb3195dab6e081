"""How modules are joined, and that a site's own scripts work with them. released_theme/ holds the released scripts."""

import re
import shutil
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from playwright.sync_api import expect

from site_builder.config.theme import BUILT_IN
from site_builder.problems import Stop
from site_builder.website.pages.scripts import RELEASED_FILES, Script, join_scripts
from tests.sites import SiteFolder, qso

RELEASED = Path(__file__).parent / "released_theme"
VIEWS = ["", "new", "new/like/voyage", "review"]
VIEWS += [f"event/voyage/{tab}" for tab in ("basics", "stations", "points", "awards", "diploma", "corrections")]
VIEWS += ["event/voyage/attention"]
# The forms have changed since the release, so only each view's heading and the change that it makes are compared.
USE_OF_VIEWS = """(places) => places.map((place) => {
    history.replaceState(null, "", `#/${place}`);
    dispatchEvent(new Event("hashchange"));
    const input = /basics|points|awards/.test(place) && document.querySelector("#manage input");
    if (input) Object.assign(input, { value: "7" }).dispatchEvent(new Event("input"));
    const seen = [document.querySelector("h1").textContent, JSON.stringify(drafts.entries())];
    drafts.reset();
    localStorage.clear();
    return document.querySelector("#manage .card") && seen;
})"""


def scripts_in(folder):
    return {path.name: Script(path.name, path.read_text("utf-8")) for path in sorted(folder.glob("*.js"))}


def joined(folder, own):
    return join_scripts(folder, scripts_in(BUILT_IN / folder), {name: Script(name, own[name]) for name in own})


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"), qso("G4ZZA", station="SQ8ZZQ"))
    site.build()
    return site.output


@pytest.mark.parametrize("folder", RELEASED_FILES)
def test_the_built_in_scripts_are_modules_in_no_circle_and_each_released_file_has_its_own(folder):
    scripts = scripts_in(BUILT_IN / folder)
    assert [name for name, script in scripts.items() if not script.is_module] == []
    imports = {name: re.findall(r'(?m)^(?:import|\}).* "\./(.+)";$', script.text) for name, script in scripts.items()}
    assert set(TopologicalSorter(imports).static_order()) == set(scripts)
    assert list(RELEASED_FILES[folder]) == list(scripts_in(RELEASED / folder))
    assert {name for names in RELEASED_FILES[folder].values() for name in names} <= set(scripts)


def test_the_modules_of_the_organisers_page_can_share_one_scope():
    names = re.findall(r"(?m)^(?:const|let|class|function|async function) (\w+)", joined("manage", {"club.js": ""}))
    assert [name for name, count in Counter(names).items() if count > 1] == []


@pytest.mark.parametrize(
    "line",
    [
        'import { a } from "./gone.js";',
        'import * as all from "./common.js";',
        'import { awardsite as ours } from "./common.js";',
        'import { a } from "https://example.org/a.js";',
        "export default 1;",
        "export { a };",
    ],
)
def test_what_cannot_be_joined_is_refused_at_its_line(line):
    with pytest.raises(Stop) as stop:
        joined("scripts", {"club.js": f'import "./each.js";\n{line}\n'})
    assert [(each.path, each.line, each.kind) for each in stop.value.problems] == [
        ("club.js", 2, "script_cannot_be_joined")
    ]


def test_a_module_keeps_its_names_and_follows_what_it_imports(visitor, built):
    own = {
        "a.js": 'import { count, raise } from "./b.js";\nconst step = 5;\nraise();\nwindow.seen = [count, step];',
        "b.js": "const step = 2;\nexport let count = 1;\nexport function raise() { count += step; }",
        "adif.js": "export {};",
    }
    tab = visitor()
    tab.route("**/site.js*", lambda route: route.fulfill(body=joined("scripts", own), content_type="text/javascript"))
    tab.goto((built / "en/call/DL1ZZA.html").as_uri())
    assert tab.evaluate("[seen, typeof step, typeof editDistance]") == [[3, 5], "undefined", "undefined"]
    assert tab.get_by_text("Download as ADIF").count() == 0


@pytest.mark.parametrize(
    ("folder", "file", "page", "look"),
    [
        (
            "scripts",
            "site.js",
            "call/DL1ZZA",
            "async () => [document.body.innerHTML, await awardsite.callsigns.find('dl1zza/p')]",
        ),
        ("manage", "page.js", "manage", USE_OF_VIEWS),
    ],
    ids=["scripts", "manage"],
)
def test_a_copy_of_any_released_script_takes_the_place_of_its_modules(visitor, built, folder, file, page, look):
    tab, served = visitor(), []
    tab.route(
        f"**/{file}*", lambda route: route.fulfill(body=served[-1], content_type="text/javascript; charset=utf-8")
    )

    def seen_with(own):
        served.append(joined(folder, own))
        tab.goto((built / f"en/{page}.html").as_uri())
        return tab.evaluate(look, VIEWS)

    usual = seen_with({})
    assert all(usual)
    copies = {name: f"{old.text}\nwindow.copied = true;" for name, old in scripts_in(RELEASED / folder).items()}
    for own in (copies, *({name: text} for name, text in copies.items())):
        assert (seen_with(own), tab.evaluate("window.copied")) == (usual, True), list(own)


def test_a_sites_added_scripts_reach_the_released_names_and_replace_no_module(visitor, site):
    shutil.copytree(RELEASED / "templates", site.root / "themes/default/templates")
    site.write("themes/default/scripts/search.js", 'const form = awardsite.all("h1")[0];\nform.title = "Ours";')
    site.write("themes/default/manage/presets.js", 'TABS.fees = ["Fees", () => card("Ten euros")];\nredraw();')
    site.write("themes/default/manage/x.js", "const all = presets;\npresets = () => all().slice(0, 2);")
    site.log(qso("DL1ZZA"))
    site.build()
    tab = visitor()
    tab.goto((site.output / "en/index.html").as_uri())
    expect(tab.get_by_title("Ours")).to_be_visible()
    tab.get_by_role("combobox").first.fill("dl1")
    expect(tab.get_by_role("option")).to_have_text(["DL1ZZA"])
    tab.goto((site.output / "en/manage.html").as_uri() + "#/event/voyage/fees")
    expect(tab.get_by_text("Ten euros")).to_be_visible()
    tab.evaluate("go('new')")
    expect(tab.locator("[href*='/kind/']")).to_have_count(2)
