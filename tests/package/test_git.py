"""Every command starts git in the same way."""

import subprocess

from site_builder.support.git import try_git


def test_a_hooks_repository_is_never_taken_for_the_folders(tmp_path, monkeypatch):
    for name in ("site", "of the hook"):
        subprocess.run(["git", "init", "-q", tmp_path / name], check=True)
    monkeypatch.setenv("GIT_DIR", str(tmp_path / "of the hook/.git"))
    assert try_git(tmp_path / "site", "rev-parse", "--absolute-git-dir").endswith("/site/.git")
    assert try_git(tmp_path / "site", "rev-parse", "--verify", "HEAD") is None
