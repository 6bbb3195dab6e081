"""Which build is online. Each published site says so in a small file, so that no run has to remember it."""

import json
import os
import uuid
from dataclasses import asdict, dataclass
from datetime import datetime
from http.client import HTTPException
from urllib.request import Request, urlopen

from site_builder.github.api import api

STAMP = "build.json"


@dataclass(frozen=True)
class Stamp:
    commit: str
    tree: str
    built: datetime
    next_change: datetime | None
    """The first date after the build on which a page must change."""
    address: str | None = None
    """Where it was published."""
    collects_on: datetime | None = None
    """The first day on which logs must be collected after GitHub would have switched the schedule off."""

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), default=datetime.isoformat).encode() + b"\n"

    @classmethod
    def from_bytes(cls, data: bytes) -> "Stamp":
        given = json.loads(data)
        days = (given["next_change"], given.get("collects_on"))
        coming, collects_on = (datetime.fromisoformat(day) if day else None for day in days)
        built = datetime.fromisoformat(given["built"])
        return cls(given["commit"], given["tree"], built, coming, given.get("address"), collects_on)

    def has_moved_to(self, address: str | None) -> bool:
        return bool(self.address and address and not is_same_address(self.address, address))

    @property
    def needs_schedule_on(self) -> datetime | None:
        return min(filter(None, (self.next_change, self.collects_on)), default=None)


def is_same_address(first: str, second: str) -> bool:
    """Pages says http until HTTPS is enforced."""
    return len({each.rpartition("://")[2].rstrip("/") for each in (first, second)}) == 1


def site_address() -> str:
    """The live site's address, which is empty if Pages is switched off."""
    address = os.environ.get("AWARDSITE_LIVE_URL") or api("GET", "pages").get("html_url")
    return f"{address.rstrip('/')}/" if address else ""


def pages_address() -> str | None:
    """The address as GitHub gives it. None unless Pages is set to publish from a workflow."""
    pages = api("GET", "pages")
    address = pages.get("html_url") if pages.get("build_type") == "workflow" else None
    return f"{address.rstrip('/')}/" if address else None


def live_stamp(address: str) -> Stamp | None:
    """Reads the live site's stamp. None if there is no site, or it cannot be reached, or it does not say."""
    try:
        # An address that was never used before is in no cache that looks at the query.
        request = Request(f"{address}{STAMP}?{uuid.uuid4().hex}", headers={"User-Agent": "awardsite"})
        with urlopen(request, timeout=10) as response:
            return Stamp.from_bytes(response.read(2**12))
    except (OSError, HTTPException, ValueError, KeyError, TypeError):
        return None
