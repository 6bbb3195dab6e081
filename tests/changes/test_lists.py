"""Lists and tables that the organiser's page changes without seeing them, or whose order matters."""

import tomllib

import pytest

from site_builder.changes.patches import patched
from site_builder.config.toml_edits import rewritten


@pytest.mark.parametrize(
    ("before", "op", "after"),
    [(None, "add", ["anna"]), (["@Anna"], "add", ["@Anna"]), (["Anna", "jan"], "remove", ["jan"])],
)
def test_an_account_is_trusted_once_and_removed_in_any_spelling(before, op, after):
    data = {"uploads": {"accounts": {"SP5ZZA": before}}} if before else {}
    step = {"op": op, "path": "/uploads/accounts/SP5ZZA/-", "value": "anna"}
    assert patched(data, [step], "site.toml") == {"uploads": {"accounts": {"SP5ZZA": after}}}


@pytest.mark.parametrize("order", ["EU DX", "DX EU", "DL EU DX", "EU DX DL"])
def test_regions_are_written_in_the_order_of_the_change(order):
    text = 'title = "Ours"\n\n# First match wins\n[regions]\nEU = { continents = ["EU"] }\nDX = {}\n'
    regions = {"EU": {"continents": ["EU"]}, "DX": {}, "DL": {"dxcc": [230]}}
    new = {"title": "Ours", "regions": {key: regions[key] for key in order.split()}}
    edited = rewritten(text, new, "site.toml")
    assert list(tomllib.loads(edited)["regions"].items()) == list(new["regions"].items())
    assert "# First match wins" in edited
