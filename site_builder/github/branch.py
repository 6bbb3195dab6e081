"""The branch that a workflow runs on."""

from pathlib import Path

from site_builder.github.runner import WORKFLOWS, setting
from site_builder.problems.messages import Message
from site_builder.support import git

_AUTHOR = ("github-actions[bot]", "41898282+github-actions[bot]@users.noreply.github.com")


class WorkflowBranch(git.Branch):
    def __init__(self, root: Path) -> None:
        super().__init__(
            root,
            setting("GITHUB_REF_NAME"),
            author=_AUTHOR,
            display_path=WORKFLOWS,
            advice=Message("run_workflow_again"),
            advice_on_refusal=Message("let_actions_push"),
        )
