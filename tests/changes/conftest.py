import pytest

from tests.output.shortcuts import (  # noqa: F401
    only_tables,
    shared_scores,
    shared_scores_before_a_change,
    whole_build,
    without_diplomas,
    without_pages,
)


@pytest.fixture(autouse=True)
def quick_checks(request):
    """The check of a change here makes no pages or diplomas, unless the test asks for `whole_build`."""
    for name in ("shared_scores", "shared_scores_before_a_change", "only_tables"):
        request.getfixturevalue(name)
