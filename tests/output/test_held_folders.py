"""On Windows, a folder cannot be renamed while a virus scanner reads a file in it."""

from pathlib import Path

import pytest

from site_builder.output import staging


def publish(output, text):
    stage = staging.Staging(output, "output")
    with stage as folder:
        folder.write("index.html", text)
        stage.finish(folder)
        stage.publish()


@pytest.fixture
def hold(monkeypatch):
    """Holds the folder that has a given page for so many seconds, which take no real time."""
    pauses, rename = [], Path.rename
    monkeypatch.setattr(staging, "_exchange", lambda first, second: False)
    monkeypatch.setattr("time.sleep", pauses.append)

    def held(text, seconds):
        def refusing(folder, target):
            if (folder / "index.html").read_text() == text and sum(pauses) < seconds:
                raise PermissionError(13, "Access is denied")
            return rename(folder, target)

        monkeypatch.setattr(Path, "rename", refusing)

    return held


@pytest.mark.parametrize("text", ["old", "new"])
def test_the_swap_waits_for_a_folder_that_is_held(tmp_path, hold, text):
    hold(text, 3)
    for each in ("old", "new"):
        publish(tmp_path / "output", each)
    assert (tmp_path / "output/index.html").read_text() == "new"


def test_the_old_site_stays_if_the_new_folder_is_never_let_go(tmp_path, hold):
    publish(tmp_path / "output", "old")
    hold("new", 60)
    with pytest.raises(PermissionError):
        publish(tmp_path / "output", "new")
    assert (tmp_path / "output/index.html").read_text() == "old"
