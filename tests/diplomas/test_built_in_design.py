from itertools import pairwise

import pypdfium2
import pytest
from babel.messages.pofile import read_po
from PIL import Image, ImageChops, ImageStat

from site_builder.config.diplomas import FONTS
from site_builder.config.loading import load_site
from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.classic import level_of
from site_builder.diplomas.designs.design import CALLSIGN_FEATURES
from site_builder.diplomas.drawing.fonts import built_in
from site_builder.problems import Problems
from tests.diplomas import pdfs
from tests.diplomas.pdfs import line_of, picture_of, specimen, text_of, texts_of
from tests.sites import EVENT, REPOSITORY, SITE

LANGUAGES = ("pl", "de", "es", "it", "fr", "uk")
RULES = EVENT.partition("[[awards]]")[0]
POLISH = "Zażółć gęślą jaźń: sto dwudziesta piąta rocznica pierwszej łączności (Poldhu \\ St. John’s) przez Atlantyk"
UKRAINIAN = "Сто двадцять п’ята річниця першого радіозв’язку через океан і ґрунтовні дні активності їжаків у ефірі"


def speaking(site, *codes, more=""):
    site.write("site.toml", SITE.replace('["pl", "en"]', repr(list(codes))) + more)


@pytest.mark.parametrize("code", LANGUAGES)
def test_each_language_has_every_phrase_and_the_letters_for_it(site, code):
    with (REPOSITORY / f"themes/default/locales/{code}/diploma.po").open("rb") as file:
        catalogue = {message.id: message.string for message in read_po(file) if message.id and message.string}
    assert sorted(catalogue) == sorted(phrases.ENGLISH)
    assert built_in("serif").lacks("".join(catalogue.values())) == []
    speaking(site, code)
    assert catalogue["is awarded to the amateur radio station"] in text_of(specimen(site))


def test_the_richest_diploma_with_long_titles_in_two_scripts_fits_its_frame_and_60_kb(site):
    speaking(site, "pl", "uk", more="sample = true\n")
    title = f"{{ pl = '{POLISH}', uk = '{UKRAINIAN}' }}"
    rules = RULES.replace('{ pl = "Rejs", en = "The voyage" }', title)
    site.event(f'{rules}[[awards]]\nid = "top"\ntitle = {title}\ntop = 3\nnote = "SP5ZZA, award manager"\n')
    path = specimen(site, "--call", "SP9-1234567890123456789012345678")
    assert path.stat().st_size < 60_000
    for text in texts_of(path):
        assert (text.count(POLISH), text.count(UKRAINIAN)) == (2, 2)
    with pypdfium2.PdfDocument(path.read_bytes()) as document:
        page = document[0].get_textpage()
        for margin in ((0, 0, 80, 595), (765, 0, 842, 595)):
            assert not page.get_text_bounded(*margin).strip()


def test_the_zero_of_a_callsign_is_slashed():
    face = built_in("serif-bold")
    [plain], [slashed] = face.shape("0", ("lnum", "pnum")), face.shape("0", CALLSIGN_FEATURES)
    assert (slashed.text, slashed.id != plain.id) == ("0", True)


@pytest.mark.parametrize("name", FONTS)
def test_each_built_in_font_exists_and_is_kerned(name):
    first, _ = built_in(name).shape("To")
    assert first.advance < first.width


@pytest.mark.parametrize(
    ("awards", "levels"),
    [
        (['a;points=70;regions=["PL"]', 'b;points=140;regions=["PL"]', "c;points={PL=210}"], "standard silver gold"),
        (['a;points=120;regions=["PL"]', 'b;points=60;regions=["EU"]', 'c;points=5;regions=["DX"]'], "standard " * 3),
        (["a;points=1", "b;points=2", "c;points=3", "d;points=4"], "standard bronze silver gold"),
        (
            ["bronze;points=30", "srebrny;points=40", "gold-cw;points=50", "goldap;points=1"],
            "bronze silver gold standard",
        ),
        (['a;points=10;classes=["yl"]', 'b;points=20;classes=["!yl"]'], "standard standard"),
        (["a", 'b;replaces=["a"]'], "standard gold"),
        (["a", 'b;needs=[{stations=["club"]}]'], "standard gold"),
        (
            ["a;points=10", 'b;points=20;modes=["CW"]', 'c;for="activators";contacts=50', "d;top=3"],
            "standard " * 3 + "gold",
        ),
        (['a;points=10;level="Silver"', 'gold;points=20;level="standard"'], "silver standard"),
    ],
)
def test_higher_awards_get_higher_levels(site, awards, levels):
    rows = (award.split(";") for award in awards)
    site.event(
        f'{RULES}[classes]\nyl.callsigns = ["SP5ZZA"]\n'
        + "".join(f'[[awards]]\nid = "{name}"\ntitle = "T"\n' + "\n".join(keys) + "\n" for name, *keys in rows)
    )
    [event] = load_site(site.root, Problems()).events
    assert [level_of(event, award) for award in event.rules.awards] == levels.split()


def test_each_level_looks_different(site):
    pictures = []
    for level in ("standard", "bronze", "silver", "gold"):
        site.event(f'{EVENT}level = "{level}"\n')
        pictures.append(picture_of(specimen(site), 30))
    for lower, higher in pairwise(pictures):
        assert max(ImageStat.Stat(ImageChops.difference(lower, higher)).mean) > 2


def test_the_colour_logo_and_picture_are_shown(site):
    pdfs.put_picture(site, "logo.png", Image.new("RGBA", (40, 40), (0, 255, 0, 255)))
    pdfs.put_picture(site, "ship.png", Image.new("RGB", (60, 40), (255, 0, 255)))
    site.event(f'colour = "#800000"\n{EVENT}[diplomas]\nlogo = "logo.png"\npicture = "ship.png"\nissuer = "Radio club"')
    area = {colour: count for count, colour in picture_of(specimen(site)).getcolors(1 << 20)}
    assert min(area[0, 255, 0], area[255, 0, 255], area[128, 0, 0]) > 1000
    assert "Radio club" in text_of(site.root / "specimen.pdf")


@pytest.mark.parametrize(
    ("codes", "keys", "shown", "left_out"),
    [
        (["pl", "de", "en"], "", ["Numer", "Number"], "Nummer"),
        (["pl", "de", "en"], 'languages = ["DE"]', ["Nummer", "20. April 2025"], "Numer"),
        (["en", "ja"], "", ["Number", "20 April 2025"], "2025-04-20"),
    ],
)
def test_the_languages_of_a_diploma(site, codes, keys, shown, left_out):
    speaking(site, *codes)
    site.event(f"{EVENT}[diplomas]\n{keys}")
    text = text_of(specimen(site))
    assert [phrase for phrase in [*shown, left_out] if phrase in text] == shown


def test_a_theme_changes_colours_and_fonts(site):
    speaking(site, "en", more='theme = "club"\n')
    site.write("themes/club/diploma/look.toml", 'paper = "#102030"\ncallsign_font = "sans-black"\n')
    path = specimen(site)
    assert picture_of(path).getpixel((3, 3)) == (16, 32, 48)
    assert b"SourceSansPro-Black" in path.read_bytes()
    assert len(pdfs.qr_codes_in(picture_of(path, 150))) == 1
    site.write("themes/club/diploma/look.toml", '\npapper = "#102030"\n')
    assert "look.toml:2: error: unknown key 'papper'; did you mean 'paper'?" in site.run("specimen").stderr


def test_a_missing_glyph_is_named_even_while_no_diploma_is_offered(site):
    site.event(EVENT.replace('"Award"', '"Award 海\u00ad"') + "[diplomas]\nfrom = 2030-01-01\n")
    result = site.run("check", "--now", "2025-05-01")
    assert result.exit_code == 1
    assert f"{line_of(site, '海')} error: the diploma's font" in result.stderr
    assert "does not have '海' (U+6D77 CJK UNIFIED IDEOGRAPH-6D77);" in result.stderr


def test_emoji_are_left_off_the_diploma_with_a_warning(site):
    site.event(EVENT.replace('"Award"', '"🇵🇱 Gold 👩🏽\u200d🚀 cup © ‼\ufe0f"').replace("The voyage", "🎄"))
    result = site.run("check", "--now", "2025-05-01")
    assert result.exit_code == 0
    assert f"{line_of(site, '🎄')} warning: the diploma's font has no picture for 🎄" in result.stderr
    assert "Gold cup ©" in pdfs.text_of(specimen(site))


def test_the_qr_code_holds_any_address_that_fits(site):
    site.write("site.toml", SITE.replace("awards/", "żółw(1)/"))
    entry = "https://example.org/%C5%BC%C3%B3%C5%82w(1)/pl/call/N0CALL.html?qr#voyage"
    assert pdfs.qr_codes_in(picture_of(specimen(site), 150)) == [entry]
    site.write("site.toml", SITE.replace("awards/", "x" * 3000))
    assert "site.toml:2: error: this address is too long for a QR code" in site.run("specimen").stderr
