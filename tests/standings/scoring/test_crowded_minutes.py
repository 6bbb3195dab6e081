"""Two contacts of one hunter and station in one minute, each with copies of any vagueness, are never more than two."""

from dataclasses import replace
from datetime import datetime, timedelta
from random import Random

from tests.standings.scoring.plain_copies import EXACT, STANDS_FOR
from tests.standings.scoring.plain_corrections import Record
from tests.standings.scoring.random_events import adi
from tests.standings.scoring.scored import Scored

START = datetime(2025, 4, 13, 12)


def copies(dice, contact, logs):
    modes = [contact.mode, None, *(vague for vague, modes in STANDS_FOR.items() if contact.mode in modes)]
    blurred = (
        replace(contact, band=dice.choice([contact.band, None]), mode=dice.choice(modes), folder=log) for log in logs
    )
    return list(blurred)


def test_vague_copies_add_no_contact(site):
    dice, records = Random(1), []
    for number in range(600):
        for band, mode in zip(dice.sample(["80m", "40m", "20m"], 2), dice.sample(list(EXACT), 2), strict=True):
            contact = Record("SQ8ZZA", f"DL{number}ZZA", START, band, mode, ends=START + timedelta(minutes=1))
            exact = [replace(contact, folder="c")] * (number % 2)
            records += [*exact, *copies(dice, contact, "ab")]
            # A program that logs the end as the time. Its copy can be told from a new contact only by an exact one.
            records += copies(dice, replace(contact, time=contact.ends, ends=None), "de" * bool(exact))
    for log in "abcde":
        site.log(*(adi(record) for record in records if record.folder == log), name=f"{log}.adi")
    counts = Scored(site.root, "2025-05-01").results.db.rows("select callsign, count(*) from contacts group by all")
    assert len(counts) == 600
    assert [call for call, count in counts if count > 2] == []
    assert [call for call, count in counts if count < 2 and int(call[2:-3]) % 2] == []
