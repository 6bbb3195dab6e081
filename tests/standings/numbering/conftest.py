import pytest

from tests.output.shortcuts import shared_scores, whole_build, without_diplomas, without_pages  # noqa: F401


@pytest.fixture(autouse=True)
def quick_builds(request):
    """A build here numbers the diplomas and writes the CSV files, and no more."""
    for name in (
        "shared_scores",
        "without_pages",
        "without_diplomas",
    ):
        request.getfixturevalue(name)
