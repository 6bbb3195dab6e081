"""The page's pure functions, as tables that one page works through."""

from site_builder.config.values import as_entry

PASTED = {
    "SN600LDZ (QTH JO91RS, OT-15)": ["SN600LDZ"],
    "2. sq7bbb-Zofia (80m, FT8)": ["SQ7BBB"],
    "1.SP5ZZA JO91RS 80m 70cm FT8 C4FM JT65 OT15\n2) SM/SQ8ZZB/P, 3Z25ZZ; S51A": [
        "SP5ZZA",
        "SM/SQ8ZZB/P",
        "3Z25ZZ",
        "S51A",
    ],
    "SP5ZZA HF70AB sp5zza": ["SP5ZZA", "HF70AB"],
    "W1ZZA QTH FN31PR, w1zzb@example.org https://example.org/w1zzc": ["W1ZZA"],
    "oz*, U?#L* !UA3LZZ": ["OZ*", "U?#L*", "!UA3LZZ"],
    "sp#zz? SN0??, SP#ZZA *ZZ* *YL": ["SP#ZZ?", "SN0??", "SP#ZZA", "*ZZ*", "*YL"],
    "??#L* ! SP1ZZA !SP2*": ["??#L*", "!SP1ZZA", "!SP2*"],
    "## Who? #1 #sota *Note* SP5ZZA! SQ8ZZ? SQ8ZZB/P? !wow": ["SP5ZZA", "SQ8ZZ?", "SQ8ZZB/P"],
    "* **SP5ZZA** SQ8ZZB? SNØZZ": ["SP5ZZA", "SQ8ZZB", "SN0ZZ"],
    "TM100\nOT15\nJO91\nFT4\n12": ["TM100"],
    "SN0ZZ (op. SP5ZZA)\tSP5ZZB\t[SP5ZZC]": ["SN0ZZ", "SP5ZZB"],
}
NOTES = {
    "SP5ZZA op. Anna": {"SP5ZZA": "op. Anna"},
    "SP5ZZA (op. Anna Żak, 80m) SP5ZZB - op.Jan SP5ZZC": {"SP5ZZA": "op. Anna Żak", "SP5ZZB": "op.Jan"},
    "SN0ZZ operator: SP5ZZA\nSP5ZZB Opole": {"SN0ZZ": "operator: SP5ZZA"},
}
A, B, C = ({"id": name, "points": 10} for name in "abc")
# What the page saw, my version, theirs, the result, and the pointers of the conflicts.
MERGED = [
    ({"a": 1, "b": 1}, {"a": 2, "b": 1}, {"a": 1, "b": 3, "c": 4}, {"a": 2, "b": 3, "c": 4}, []),
    ({"a": 1, "b": 1}, {"a": 2}, {"a": 2, "b": 1}, {"a": 2}, []),
    ({"t": {"pl": "a", "en": "a"}}, {"t": {"pl": "b", "en": "b"}}, {"t": {"pl": "a", "en": "c"}}, None, ["/t/en"]),
    ({"a": 1}, {}, {"a": 2}, {}, ["/a"]),
    ({"stations": {"g": ["A", "B"]}}, {"stations": {"g": ["B", "C"]}}, {"stations": {"g": ["A", "B", "D"]}},
     {"stations": {"g": ["B", "D", "C"]}}, []),
    ([A, B], [A, B | {"points": 1}], [C, A, B], [C, A, B | {"points": 1}], []),
    ([A, B], [A, B | {"points": 1}], [C, B | {"points": 2}], [C, B | {"points": 1}], ["/1/points"]),
    ([A, B], [A, B | {"points": 1}], [A], None, [""]),
    ([{"value": 1}, {"value": 2}], [{"value": 5}, {"value": 2}], [{"value": 1}, {"value": 6}],
     [{"value": 5}, {"value": 6}], []),
    ([{"value": 1}], [{"value": 5}], [{"value": 9, "bands": ["2m"]}, {"value": 1}], None, [""]),
    ([{"value": 1}, {"value": 2}], [{"value": 5}, {"value": 2}], [{"value": 2}, {"value": 1}],
     [{"value": 5}, {"value": 1}], ["/0/value"]),
    ({"regions": {"A": {}}}, {"regions": {"B": {}, "A": {}}}, {"regions": {"C": {}, "A": {}}}, None, ["/regions"]),
]  # fmt: skip


def test_pasted_stations_and_merged_edits(on_shared_site):
    tab = on_shared_site().tab
    read = "(texts) => Object.fromEntries(texts.map((text) => [text, pastedStations(text).%s]))"
    assert tab.evaluate(read % "calls", list(PASTED)) == PASTED
    assert [entry for entries in PASTED.values() for entry in entries if not as_entry(entry)] == []
    assert tab.evaluate(read % "notes", list(NOTES)) == NOTES
    assert tab.evaluate("pastedStations('SP5ZZA ab1', ['ab1']).calls") == ["SP5ZZA", "ab1"]

    merge = """(cases) => cases.map(([seen, mine, theirs]) => {
        const conflicts = [];
        return [mergedEdits(seen, mine, theirs, (pointer) => conflicts.push(pointer)), conflicts];
    })"""
    expected = [[mine if result is None else result, conflicts] for _, mine, _, result, conflicts in MERGED]
    assert tab.evaluate(merge, [list(case) for case in MERGED]) == expected
