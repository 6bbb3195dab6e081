from tests.sites import LONG_TESTS, REPOSITORY


def test_each_listed_test_exists():
    listed = [line.removesuffix("[*]").split("::") for line in LONG_TESTS]
    assert [name for file, name in listed if f"def {name}(" not in (REPOSITORY / file).read_text("utf-8")] == []
