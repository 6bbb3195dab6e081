"""The secret's lines, mailed sources, and the links that people copy."""

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from site_builder.intake.logbooks.sources import download_address, mailed_source, read_sources
from tests.sites import REPOSITORY

DRIVE = "https://drive.google.com/file/d/1aB_c-d/view?usp=sharing"
SHEETS = "https://docs.google.com/spreadsheets"
WAVELOG = "wavelog https://log.example.org wl2_0123456789"


@pytest.mark.parametrize(
    "typed",
    [
        f"SQ8ZZA link {DRIVE}",
        f"\ufeff# Anna\r\n\r\n  sq8zza/p\tLink:  <{DRIVE}>  # hers\r\n",
        f'SQ8ZZA:\xa0"{DRIVE}"\u200b\nSQ8ZZA link {DRIVE}',
    ],
)
def test_a_line_as_people_type_it(typed):
    [source] = read_sources(typed)
    assert source.line() == f"SQ8ZZA link {DRIVE}"
    assert "google" not in repr(source)


def test_each_broken_line_keeps_its_number():
    lines = ["SQ8ZZA", "SQ8ZZA qrz", "SQ8ZZA qrz AB12", "", "SQ8ZZA wavelog https://a.example.org", "qrz AB12"]
    lines += ["SQ8ZZA link www.example.org", "SQ8ZZA link https://[", "SQ8ZZA link https://a.example.org:x/"]
    broken = [source.number for source in read_sources("\n".join(lines)) if source.kind == "broken"]
    assert broken == [1, 2, 5, 6, 7, 8, 9]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (f"Hello,\n\nmy log is at {DRIVE}.\n\n73", f"link {DRIVE}"),
        (f"log.adi <{DRIVE}>", f"link {DRIVE}"),
        ("https://example.org/export?of=me\n73", "link https://example.org/export?of=me"),
        ("Hello\r\nLink: https://example.org/export\r\n", "link https://example.org/export"),
        (
            "Here: https://eur01.safelinks.protection.outlook.com/?url=https%3A%2F%2Fexample.org%2Fa.adi&data=05",
            "link https://example.org/a.adi",
        ),
        (WAVELOG, WAVELOG),
        (WAVELOG.replace("wavelog", "Cloudlog"), WAVELOG),
        ("Wavelog https://log.example.org\r\n<https://log.example.org/>\r\nwl2_0123456789\r\n", WAVELOG),
        ("QRZ: AB12-CD34-EF56-7890", "qrz AB12-CD34-EF56-7890"),
        ("Thanks!\nQRZ SQ8ZZA https://www.qrz.com/db/SQ8ZZA\nWavelog https://log.example.org visitors welcome", None),
        (f"Thanks!\n-- \nMy photos: {DRIVE}", None),
    ],
)
def test_what_a_mail_names(text, line):
    source = mailed_source(text, "SQ8ZZA")
    assert (source and source.line()) == (line and f"SQ8ZZA {line}")
    if source:
        [kept] = read_sources(source.line(), trusted=False)
        assert (kept.id, kept.trusted, source.trusted) == (source.id, False, False)


@pytest.mark.parametrize(
    ("copied", "direct"),
    [
        (
            "https://www.dropbox.com/scl/fi/abc/log.adi?rlkey=k&st=s&dl=0",
            "https://www.dropbox.com/scl/fi/abc/log.adi?rlkey=k&st=s&dl=1",
        ),
        (DRIVE, "https://drive.google.com/uc?export=download&id=1aB_c-d"),
        (
            "https://drive.google.com/open?id=1aB&resourcekey=0-k",
            "https://drive.google.com/uc?export=download&id=1aB&resourcekey=0-k",
        ),
        (f"{SHEETS}/d/1aB/edit?usp=sharing", f"{SHEETS}/d/1aB/export?format=csv"),
        (f"{SHEETS}/u/0/d/1aB/edit#gid=7", f"{SHEETS}/d/1aB/export?format=csv&gid=7"),
        (f"{SHEETS}/d/e/2PACX-1/pubhtml?gid=7", f"{SHEETS}/d/e/2PACX-1/pub?output=csv&gid=7"),
        ("https://docs.google.com/file/d/1aB/edit", "https://drive.google.com/uc?export=download&id=1aB"),
        ("https://docs.google.com/document/d/1aB/edit", "https://docs.google.com/document/d/1aB/export?format=txt"),
        (f"{SHEETS}/d/1aB/gviz/tq?tqx=out:html&sheet=Day%202", f"{SHEETS}/d/1aB/gviz/tq?tqx=out%3Acsv&sheet=Day+2"),
        ("https://example.org/index.php/s/AbCd1234/", "https://example.org/index.php/s/AbCd1234/download"),
        ("https://example.org/s/AbCd1234/download", "https://example.org/s/AbCd1234/download"),
        ("https://example.org/log.adi?dl=0", "https://example.org/log.adi?dl=0"),
    ],
)
def test_a_preview_becomes_a_download(copied, direct):
    assert download_address(copied) == direct


@pytest.mark.parametrize("language", ["pl", "de", "fr", "es", "it", "uk"])
def test_every_sentence_is_translated(language):
    used = {
        found[2] for found in extract_from_dir(REPOSITORY / "site_builder/intake/logbooks", keywords={"say": (2,)})
    } - {"Line %(line)s"}
    with (REPOSITORY / f"themes/default/locales/{language}/logbooks.po").open("rb") as file:
        assert {message.id for message in read_po(file) if message.id and message.string} == used
