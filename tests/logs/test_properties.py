from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.logs.faults import Faults
from site_builder.logs.readers import adi
from site_builder.logs.readers.adi_parser import read_plainly
from site_builder.logs.readers.adi_writer import write_adi
from site_builder.problems import Problems
from tests.logs.samples import CODES, DIALECTS, FIVE, KILOHERTZ, Contact, Read, as_adi, cleanly, record, zipped

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=25)

calls = st.builds(
    "{}{}ZZ{}{}".format,
    st.sampled_from(["SP", "3Z", "DL/SQ", "K", "2E", "HF10"]),
    st.integers(0, 9),
    st.sampled_from("ABCZ"),
    st.sampled_from(["", "/P", "/9", "/MM"]),
)
remarks = st.lists(st.sampled_from(["Żółć", " ", "<", ">", "<EOR>", "<BAND:2>6m", '"', ",", ";", "&", "73", "\n"]))
contacts = st.lists(
    st.builds(
        Contact,
        calls,
        st.datetimes(datetime(2001, 1, 1), datetime(2060, 1, 1)),
        st.sampled_from(list(KILOHERTZ)),
        st.sampled_from(list(CODES)),
        remarks.map(lambda words: "".join(words[:4])),
    ),
    min_size=1,
    max_size=5,
)


@pytest.mark.parametrize("dialect", DIALECTS)
@seeded
@given(contacts, st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1250"]), st.booleans())
def test_any_contacts_survive_every_dialect_and_encoding(dialect, contacts, encoding, packed):
    data = DIALECTS[dialect](contacts).encode(encoding)
    assert cleanly(zipped({"log": data}) if packed else data) == list(map(str, contacts))


@pytest.mark.parametrize("dialect", DIALECTS)
@settings(seeded, max_examples=10)
@given(contacts, st.sampled_from(["\r\n", "\r"]))
def test_any_contacts_survive_converted_line_ends(dialect, contacts, line_end):
    contacts = [contact._replace(remark=contact.remark.replace("<", "")) for contact in contacts]
    assert cleanly(DIALECTS[dialect](contacts).replace("\n", line_end)) == list(map(str, contacts))


@pytest.mark.parametrize("dialect", DIALECTS)
@settings(seeded, max_examples=60)
@given(
    st.integers(0, 9999), st.integers(0, 8), st.sampled_from([b"", b"<", b">", b'"', b"\n", b"\xff", b"9", b":", b";"])
)
def test_damage_never_loses_a_record_unreported(dialect, place, removed, added):
    data = DIALECTS[dialect](FIVE).encode()
    place %= len(data)
    read = Read(data[:place] + added + data[place + removed :])
    assert len(read.rows) >= len(FIVE) or read.problems
    if dialect.startswith("ad"):
        assert len(set(read.contacts) & set(map(str, FIVE))) >= len(FIVE) - 2


@pytest.mark.parametrize("dialect", ["adi", "adi in bytes", "adx", "cabrillo"])
def test_a_file_cut_anywhere_keeps_its_whole_records_and_invents_no_call(dialect):
    data = DIALECTS[dialect](FIVE[:2]).encode()
    for size in range(data.index(b"SP2ZZA"), len(data.rstrip())):
        read = Read(data[:size])
        assert read.contacts[0] == str(FIVE[0])
        assert set(read["signed"]) <= {"SP1ZZA", "SP2ZZA"}
        assert read.problems or len(read.rows) == 2


@settings(seeded, max_examples=100)
@given(st.sampled_from([b"", b"<EOH>", b"<ADX>", b"START-OF-LOG:\nQSO:", b"date,call\n", b"PK\x03\x04"]), st.binary())
def test_noise_is_reported(start, noise):
    assert Read(start + noise).problems


PIECES = [
    *[record("SP5ZZA"), record("SP5ZZB", "<NAME:4>Łódź "), record("SP5ZZC", "<COMMENT:5>TG260")] * 4,
    *["<EOR>", "<eor >", "<EOH>", "for SN0ZZZ <EOH>", "<", ">", "<>", "\n", " ", "remark", "Ż", "<CALL>", "<CALL:0>"],
    *["<CALL:6>SP5ZZD", "<CALL:3>", "<BAND:3>20m", "<NAME:5>", "<NOTES:82>", "<NAME:999999>", "<APP_X_Y:5>TG260"],
    *["<QTH:7>Łódź", "<QTH:6>Łódź", "<OPERATOR:1> ", "<STATION_CALLSIGN:6>SN0ZZY", "<COMMENT_INTL:1>a", "<SWL:1>Y"],
]


def outcome(reader, data, *options):
    faults, problems = Faults(), Problems()
    rows = reader(data, faults, *options).to_pylist()
    faults.report(problems, "log")
    return rows, list(problems)


@settings(seeded, max_examples=250)
@given(st.lists(st.sampled_from(PIECES), min_size=5, max_size=30), st.sampled_from([1, 200, 10_000]))
def test_the_fast_adi_reader_agrees_with_the_plain_one(pieces, block_bytes):
    data = "".join(pieces).encode()
    assert outcome(adi.read, data, block_bytes) == outcome(read_plainly, data)


def test_the_fast_adi_reader_leaves_only_irregular_records_to_the_plain_one(monkeypatch):
    asked = []
    read_record = adi.AdiParser.read_record
    monkeypatch.setattr(adi.AdiParser, "read_record", lambda *call: asked.append(call) or read_record(*call))
    data = as_adi([*FIVE * 20, FIVE[0]._replace(remark="<3"), *FIVE * 20]).rstrip().encode()
    assert len(adi.read(data, Faults(), 1000)) == 201
    assert len(asked) == 2  # the first record, with the header, and the one with the heart


EXTRAS = ["<SUBMODE:3>NEW<MODE:12>DIGITALVOICE", "<MODE:3>FT4", "<MODE:4>MFSK", "<NOTES:9>Ola TG260", "<SWL:1>Y"]
EXTRAS += [
    "<PROP_MODE:3>ECH",
    "<RST_SENT:3>-05",
    "<OPERATOR:8>SP5ZZB/P",
    "<STATION_CALLSIGN:6>SN0ZZZ",
    "for SN0ZZY<EOH>",
]


@settings(seeded, max_examples=50)
@given(st.lists(st.lists(st.sampled_from(EXTRAS), max_size=3, unique=True), min_size=1, max_size=3))
def test_a_log_written_back_reads_the_same_and_holds_nothing_private(extras):
    log = Read("".join("".join(more) + record() for more in extras)).table
    written = write_adi(log)
    assert Read(written).table.drop_columns("line") == log.drop_columns("line")
    assert b"Ola" not in written
