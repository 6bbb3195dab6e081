import pytest

from tests.sites import SiteFolder

pytest_plugins = ["tests.github.fixtures"]


@pytest.fixture
def site(tmp_path):
    return SiteFolder(tmp_path / "site")
