"""An event with `draft = true`."""

import re

from tests.sites import EVENT, qso, snapshot


def test_a_draft_has_only_its_own_pages_until_it_is_announced(site):
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"))
    rules = EVENT.replace("04-12", "04-13")
    site.event(f"draft = true\n{rules}", "unready")
    contacts = [qso(call, "2025-04-14 10:00", band) for call in ("DL1ZZA", "G4ZZA") for band in ("40m", "20m")]
    site.log(*contacts, event="unready")
    site.build()
    files = snapshot(site.output)
    elsewhere = [name for name in files if "unready" not in name and not name.startswith(("assets/manage/", "."))]
    assert [name for name in elsewhere if re.search(b"unready|G4ZZA", (site.output / name).read_bytes())] == []
    assert [name for name in files if "G4ZZA" in name] == []
    assert not (site.root / "events/unready/issued.csv").exists()
    assert site.rows("diplomas", "unready") == []
    for page in site.output.glob("en/events/unready/**/*.html"):
        text = page.read_text("utf-8")
        assert ('content="noindex"' in text, "Draft" in text, "call/G4ZZA" in text) == (True, True, False), page
    assert "noindex" not in (site.output / "en/events/voyage/index.html").read_text("utf-8")

    site.event(rules, "unready")
    site.build()
    assert site.cells("diplomas", "number callsign", "unready") == ["1 DL1ZZA", "2 G4ZZA"]
    assert "unready" in (site.output / "sitemap.xml").read_text("utf-8")


def test_a_site_may_have_only_a_draft(site):
    site.event(f"draft = true\n{EVENT}")
    site.log(qso("DL1ZZA"))
    site.build(now="2025-04-14")
    assert not (site.output / "en/call").exists()
    assert "events/voyage" not in (site.output / "en/index.html").read_text("utf-8")
