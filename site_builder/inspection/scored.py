"""A scored site for commands that only look into it."""

from datetime import datetime
from pathlib import Path

from site_builder.config.loading import load_site
from site_builder.problems import errors_only
from site_builder.results import Results, load_results


def scored_site(root: Path, now: datetime) -> Results:
    """Raises Stop with the errors. Warnings are left to `check`, since they would bury the answer."""
    with errors_only() as problems:
        return load_results(load_site(root, problems), now, problems)
