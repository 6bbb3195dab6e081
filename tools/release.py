"""Tag this commit as a release if the version in pyproject.toml is higher than every tag. The workflow Tests runs it.

python -m tools.release
"""

import sys
import tomllib
from pathlib import Path

from site_builder.github.updating.releases import NOTES, notes_by_version, order, versions_in
from site_builder.support.git import run_git

_TAGGER = (
    "-c",
    "user.name=github-actions[bot]",
    "-c",
    "user.email=41898282+github-actions[bot]@users.noreply.github.com",
)


def release(root: Path) -> str:
    """Returns what it did. Raises SystemExit if the version has no notes, since clubs are shown them."""
    version = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    if version != ".".join(map(str, order(version))) or len(order(version)) != 3:
        return f"{version} is not the number of a release."
    if any(order(each) >= order(version) for each in versions_in("origin", root)):
        return f"The version, {version}, has not risen."
    if not (notes := notes_by_version(root).get(version)):
        sys.exit(f"{NOTES} has no notes under '## {version}'; write them, and the next push is released")
    run_git(
        root, *_TAGGER, "tag", "--cleanup=verbatim", "--message", f"awardsite {version}\n\n{notes}\n", f"v{version}"
    )
    run_git(root, "push", "origin", f"refs/tags/v{version}")
    return f"Released v{version}."


if __name__ == "__main__":
    print(release(Path(__file__).resolve().parent.parent))
