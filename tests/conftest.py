import gc

import pytest

from tests.sites import SiteFolder

pytest_plugins = ["tests.github.fixtures"]


def pytest_collection_finish():
    # Python would otherwise search all the tests and libraries for cycles after each of many small builds.
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture
def site(tmp_path):
    return SiteFolder(tmp_path / "site")
