"""Saves the changes that the organiser's page sends to the preview."""

import secrets
import threading
from dataclasses import asdict
from datetime import datetime
from email.message import Message
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from site_builder.moments import utc_now
from site_builder.problems import Problem

LARGEST_CHANGE = 100_000_000
PAGE = "/manage.html"


class Saver:
    def __init__(self, root: Path, now: datetime | None) -> None:
        self._root, self._now = root, now
        self._one_at_a_time = threading.Lock()
        self.token = secrets.token_urlsafe()
        """Is written only into the organiser's page, which no other site can read."""

    @staticmethod
    def is_from_the_page(headers: Message) -> bool:
        """Browsers set these headers themselves, so no other page can forge them."""
        page = urlsplit(headers.get("Referer", ""))
        own = f"http://{headers.get('Host')}"
        is_the_page = f"{page.scheme}://{page.netloc}" == own and page.path.endswith((PAGE, PAGE.removesuffix(".html")))
        return is_the_page and headers.get("Origin") == own and headers.get_content_type() == "application/json"

    def has_the_token(self, headers: Message) -> bool:
        return secrets.compare_digest(headers.get("X-Awardsite-Token", "").encode(), self.token.encode())

    def reply_to(self, text: str, withdraw: int | None) -> dict[str, Any]:
        """`withdraw` is the number of diplomas that may be withdrawn; without it, nothing is saved."""
        from site_builder.changes.applying import agreeing_to, apply_change
        from site_builder.changes.replies import HEADLINES, Reply

        now = self._now or utc_now()
        try:
            with self._one_at_a_time:
                reply = apply_change(self._root, text, [], now, agreeing_to(-1 if withdraw is None else withdraw))
        except OSError as error:
            fix = "check that the file is not open in another program and that the disk is not full"
            problem = Problem(str(error.filename or "."), 1, "error", error.strerror or str(error), fix)
            reply = Reply("refused", HEADLINES["refused"], [problem])
        problems = [{"place": each.path, "cause": each.cause, "fix": each.mend} for each in reply.problems]
        return asdict(reply) | {"problems": problems}
