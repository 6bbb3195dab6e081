"""Names and arguments of version 0.1.0 that the code itself no longer needs."""

import inspect

from site_builder.rules.checks.possible import Possible
from site_builder.website.pages import search_index


def test_they_are_still_there():
    assert list(inspect.signature(Possible).parameters) == ["site", "event"]
    assert list(inspect.signature(search_index.search_sheets).parameters) == ["callsigns", "overviews"]
