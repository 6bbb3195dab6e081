import pytest

from tests.output.shortcuts import shared_scores, whole_build, without_pages  # noqa: F401


@pytest.fixture(autouse=True)
def quick_builds(request):
    """A build here writes the diplomas, but no pages."""
    for name in (
        "shared_scores",
        "without_pages",
    ):
        request.getfixturevalue(name)
