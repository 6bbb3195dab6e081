"""What a build publishes."""

import os
import random
import shutil
import subprocess
import sys
from datetime import datetime

import pytest
from PIL import Image

from site_builder.config.loading import load_site
from site_builder.diplomas.jobs import prepare_diplomas
from site_builder.output.folder import Folder
from site_builder.problems import Problems
from site_builder.standings.results import load_results
from tests.diplomas import pdfs
from tests.diplomas.pdfs import earning, text_of, texts_of
from tests.sites import EVENT, SITE, qso

ENTRY = "https://example.org/awards/pl/call/SP0ZZA.html?qr#voyage"
SECOND_AWARD = '[[awards]]\nid = "second"\ntitle = "Second"\n'


def diploma(site, call="SP0ZZA", award="main"):
    return site.output / f"diplomas/voyage/{award}/{call}.pdf"


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def prepared(site):
    problems = Problems()
    return prepare_diplomas(
        load_results(load_site(site.root, problems), datetime(2025, 5, 1), problems, False), problems
    )


@pytest.mark.usefixtures("whole_build")
def test_a_diploma_names_its_holder_and_leads_to_their_entry(site):
    site.log(*earning("DL1ZZB", "SP0ZZA/P"), qso("SP0ZZA", "2025-04-13 10:00"), qso("SP5ZZC"))
    site.build()
    assert sorted(path.name for path in diploma(site).parent.iterdir()) == ["DL1ZZB.pdf", "SP0ZZA.pdf"]
    for text in texts_of(diploma(site)):
        assert {"SP0ZZA", "2", "15", "2025-05-01", "Award", "Rejs"} <= set(text.split())
        for phrase in ("The voyage", "Dyplomy klubu", "otrzymuje amatorska stacja radiowa", "12–20 April 2025"):
            assert phrase in text
        assert not {"Draft", "Sample", "Specimen", "listener"} & set(text.split())
    for picture in (pdfs.picture_of(diploma(site), 150), pdfs.poppler_picture_of(diploma(site), 150)):
        assert pdfs.qr_codes_in(picture) == [ENTRY]
    objects = pdfs.objects_of(diploma(site))
    assert [found["/Title"] for found in objects if "/Title" in found] == ["u:SP0ZZA: Award, Rejs"]
    assert [found["/A"]["/URI"] for found in objects if "/A" in found] == [f"u:{ENTRY}"]
    assert (site.output / "pl/call/SP0ZZA.html").is_file()


@pytest.mark.parametrize("artwork", [False, True])
def test_joined_parts_are_the_whole_file(site, artwork):
    site.event(
        f"{EVENT}{SECOND_AWARD}[diplomas]\ncards = true\n" + 'artwork = "a.jpg"\ncard_artwork = "a.jpg"' * artwork
    )
    pdfs.put_picture(site, "a.jpg")
    site.log(*earning("SP0ZZA", "DL1ZZB"), qso("SP0ZZA", station="SP2ZZC"))
    site.build()
    whole = files_in(site.output)
    site.write("site.toml", SITE + "size_budget_mb = 0.01\n")
    site.build()
    assert not list(site.output.rglob("*.pdf"))
    offer = prepared(site).offer(frozenset({"voyage"}))
    downloads = [offer.download("voyage", award, "SP0ZZA") for award in ("main", "second")]
    for download in [*downloads, offer.card_download("voyage", "SP0ZZA")]:
        joined = site.write("joined.pdf", b"".join((site.output / part).read_bytes() for part in download.parts))
        assert joined.read_bytes() == whole[download.pdf]
        assert all("SP0ZZA" in text for text in texts_of(joined))
        assert pdfs.qr_codes_in(pdfs.picture_of(joined, 150)) == [ENTRY]
        assert (site.output / download.parts[-1]).stat().st_size < 2500
    assert downloads[0].file_name == "SP0ZZA-voyage-main.pdf"
    assert (downloads[0].parts[0] == downloads[1].parts[0]) == artwork


def test_the_savings_given_to_the_budget_are_exact(site):
    pdfs.put_picture(site, "a.jpg")
    site.event(f'{EVENT}{SECOND_AWARD}artwork = "a.jpg"\n[diplomas]\ncards = true\n')
    site.log(
        *earning(
            *(f"SP5ZZ{letter}{last}" for letter in "ABCDEFGHIJKLMNOPQRSTU" for last in "ABCDEFGHIJKLMNOPQRSTUVWXY")
        )
    )
    diplomas, sizes = prepared(site), []
    for compact in (frozenset(), frozenset({"voyage"})):
        folder = Folder(None)
        for job in diplomas.jobs(compact):
            job(folder)
        sizes.append(sum(folder.sizes.values()))
    assert diplomas.savings == {"voyage": sizes[0] - sizes[1]}
    assert diplomas.estimate_compact_size() == pytest.approx(sizes[1], rel=0.05)
    stamps = [size for name, size in folder.sizes.items() if name.startswith("diplomas/") and "SP5ZZ" in name]
    assert len(stamps) == 2 * 21 * 25
    assert max(stamps) < 1400


@pytest.mark.parametrize(("now", "offered"), [("2025-04-21T23:59", 0), ("2025-04-22", 1), ("2025-05-12", 0)])
def test_only_the_specimen_is_published_outside_the_window(site, now, offered):
    site.event(EVENT + "[diplomas]\nfrom = 2025-04-22\nuntil = 2025-05-11\ncards = true\n")
    site.log(*earning("SP0ZZA"))
    site.build(now=now)
    assert [len(files_in(site.output / folder)) for folder in ("diplomas", "cards")] == [offered, offered]
    with Image.open(site.output / "specimens/voyage/main.jpg") as picture:
        assert picture.size == (960, 679)


def test_a_withdrawn_diploma_is_not_published(site):
    site.log(*earning("SP0ZZA", "SP5ZZB"))
    site.build()
    site.log(*earning("SP5ZZB"))
    site.build()
    assert [path.name for path in diploma(site).parent.iterdir()] == ["SP5ZZB.pdf"]


def test_drafts_and_samples_say_so(site):
    site.log(*earning("SP0ZZA"))
    site.build()
    site.log(*earning("SP0ZZA", "SP5ZZB"))
    site.write("site.toml", SITE + "sample = true\n")
    site.build("--preview")
    recorded, new = text_of(diploma(site)), text_of(diploma(site, "SP5ZZB"))
    assert ("Draft" in recorded, "Draft" in new) == (False, True)
    assert "Sample data" in recorded


def test_a_new_holder_changes_no_other_file(site):
    site.write("site.toml", SITE.replace('"pl", "en"', '"pl"') + "size_budget_mb = 0.01\n")
    site.log(*earning("SP0ZZA", "SP0ZZB"))
    site.build()
    before = files_in(site.output / "diplomas")
    site.log(*earning("SP0ZZA", "SP0ZZB", "QY9WXV"))
    site.build(now="2025-10-29")
    after = files_in(site.output / "diplomas")
    assert before.items() <= after.items()
    assert len(after) == len(before) + 1


def test_another_process_and_folder_give_the_same_bytes(site, tmp_path):

    noise = Image.frombytes("RGB", (300, 200), random.Random(1).randbytes(180_000))
    pdfs.put_picture(site, "a.pdf", noise)
    pdfs.put_picture(site, "logo.png", noise)
    site.event(f'{EVENT}logo = "logo.png"\n{SECOND_AWARD}artwork = "a.pdf"\n[diplomas]\ncards = true\n')
    site.log(*earning("SP0ZZA", "DL1ZZB"))
    copy = shutil.copytree(site.root, tmp_path / "copy")
    site.build()
    command = [sys.executable, "-m", "site_builder", "build", "-C", copy, "--now", "2025-05-01", "--jobs", "2"]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"PYTHONHASHSEED": "7", "LANG": "sr_RS"})
    for folder in ("diplomas", "cards", "specimens"):
        assert files_in(copy / "output" / folder) == files_in(site.output / folder) != {}


def test_listeners_activators_and_winners_have_their_own_wording(site):
    activators = '[[awards]]\nid = "act"\ntitle = "Thanks"\nfor = "activators"\ncontacts = 3\n'
    site.event(f'{EVENT}{activators}[[awards]]\nid = "top"\ntitle = "Best"\nfor = "hunters"\ntop = 2\n')
    site.log(*earning("SP0ZZA", "SP5ZZB"), *(qso("SP5ZZB", band=band) for band in ("80m", "15m", "10m")))
    heard = "".join(f"2025-04-12,10:00,{band},SSB,SQ8ZZA,SP0ZZA\n" for band in ("40m", "20m"))
    site.write("logs/voyage/swl/SP9-1234.csv", "date,time,band,mode,station,worked\n" + heard)
    site.build()
    listener, activator = text_of(diploma(site, "SP9-1234")), text_of(diploma(site, "SQ8ZZA", "act"))
    assert "SP9-1234" in listener
    assert "short-wave listener" in listener
    assert "amateur radio station" not in listener
    assert "is awarded to the activator" in activator
    assert {"7", "Contacts"} <= set(activator.split())
    assert "Points" not in activator
    assert {"Place", "2", "Points", "10"} <= set(text_of(diploma(site, award="top")).split())
