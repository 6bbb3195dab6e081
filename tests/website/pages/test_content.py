"""The organiser's own pages, stories and files."""

import pytest
from PIL import Image

from site_builder.config.limits import STORY_BYTES
from tests.sites import EVENT, REPOSITORY, SiteFolder
from tests.website.pages.showcase import broken_links, files, read, text

PICTURE = (REPOSITORY / "themes/default/static/icon.svg").read_bytes()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("content"))
    site.event(EVENT + '\n[diplomas]\nartwork = "art.png"\n')
    Image.new("RGB", (1754, 1240), "white").save(site.root / "events/voyage/art.png")
    site.write("content/index.pl.md", "# Witamy\n\n![Godło](img/godło%20klubu.svg) [Klub](club.pl.md)\n")
    site.write("content/club.pl.md", "\ufeff# Nasz klub\r\n\r\nZażółć <b>gęślą</b>\r\n".encode("utf-16"))
    site.write(
        "content/help/faq.EN.md.txt", "#### Deep\n\n[Story](../../events/voyage/about.en.md) [Home](/index.html)\n"
    )
    site.write(
        "content/faulty.md",
        "One\n[gone](gone.pdf)\n\n![far](https://example.com/a.png) [x](javascript:alert(1)) [up](../site.toml)\n",
    )
    site.write("content/more.md", "[Fame](hall-of-fame.html) [Missing](events/voyage/missing.html)")
    site.event(EVENT.replace("2025", "2026"), "next")
    site.write("events/next/about.md", "[Last year](../voyage/report.html)\n\n[Results](report.html)")
    site.write("events/voyage/About.pl.md", "Opowieść")
    site.write("content/club.gb.md", "Our club")
    site.write("events/voyage/about.en.md", "![Ship](ship.svg) [Sheet](sheet.pdf) [Rules](rules.html)\n")
    for name in ("content/img/godło klubu.svg", "events/voyage/ship.svg", "events/voyage/spare.svg"):
        site.write(name, PICTURE)
    for name in ("content/google123.txt", "content/CNAME", "content/Thumbs.db", "content/README.md", "content/a.ADI"):
        site.write(name, "text")
    for name in ("sheet.pdf", "notes.txt"):
        site.write(f"events/voyage/{name}", "text")
    site.stderr = site.build().stderr
    return site


def test_a_missing_language_falls_back_and_says_which_it_is(written):
    assert "Nasz klub Zażółć <b>gęślą</b>" in text(written, "en/club.html")
    assert '<div class="prose" lang="pl">' in read(written, "en/club.html")
    assert "Opowieść" in text(written, "pl/events/voyage/index.html")
    assert "content/club.gb.md:1: warning: 'gb' is a country, not a language; did you mean 'en'?" in written.stderr
    assert "<h1>Witamy</h1>" in read(written, "pl/index.html")


def test_links_and_pictures_lead_to_the_built_site(written):
    assert broken_links(written) == []
    assert 'href="../../pl/events/voyage/index.html">Story' in read(written, "pl/help/faq.html")
    assert "content/more.md" not in written.stderr and '">Fame</a>' in read(written, "pl/more.html")
    assert "<h2>Deep</h2>" in read(written, "pl/help/faq.html")
    assert 'src="../img/god%C5%82o%20klubu.svg"' in read(written, "pl/index.html")


def test_only_files_meant_for_the_site_reach_it(written):
    built = set(files(written))
    assert {"google123.txt", "CNAME"} <= built and not {"Thumbs.db", "en/README.html", "site.toml"} & built
    assert {name for name in built if name.startswith("events/")} == {
        f"events/voyage/{name}" for name in ("ship.svg", "spare.svg", "sheet.pdf")
    }


def test_a_misplaced_log_is_not_published(written):
    assert "a.ADI" not in set(files(written))
    assert "content/a.ADI:1: warning: a log here is not scored and not published" in written.stderr


def test_dead_links_and_pictures_on_other_hosts_are_warned_about_and_left_out(written):
    assert "content/faulty.md:2: warning: there is no file or page 'gone.pdf'" in written.stderr
    assert "content/faulty.md:4: warning: this picture is on another website" in written.stderr
    assert "content/faulty.md:4: warning: there is no file or page '../site.toml'" in written.stderr
    [early] = [line for line in written.stderr.splitlines() if "only after its end" in line]
    assert early.startswith("events/next/about.md:3: warning")
    page = read(written, "en/faulty.html")
    assert "example.com" not in page and 'href="javascript' not in page and "One\ngone" in page


def test_names_that_the_site_needs_and_unreadable_text_are_errors(site):
    for name in ("search.en.md", "call/x.en.md", "index.html", "data/x.csv", "en/x.png", "what#.en.md"):
        site.write(f"content/{name}", "text")
    site.write("content/old.pl.md", "Tytuł\n".encode("cp1250"))
    site.write("events/voyage/about.md", "*a " * STORY_BYTES)
    result = site.run("check")
    assert result.exit_code == 1
    assert [line.partition("; ")[0] for line in result.stderr.splitlines() if ": error: " in line] == [
        "content/call/x.en.md:1: error: the site has a page or folder of its own named 'call'",
        "content/data/x.csv:1: error: the site has a file or folder of its own named 'data'",
        "content/en/x.png:1: error: the site has a file or folder of its own named 'en'",
        "content/index.html:1: error: the site has a file or folder of its own named 'index.html'",
        "content/old.pl.md:1: error: a letter here is not in UTF-8",
        "content/search.en.md:1: error: the site has a page or folder of its own named 'search'",
        "content/what#.en.md:1: error: this name cannot be part of an address",
        "events/voyage/about.md:1: error: this text is larger than the limit of 2 MB",
    ]
