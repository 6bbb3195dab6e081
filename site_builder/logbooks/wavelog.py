"""Wavelog. A token that begins with wl2_ belongs to its API v2, and any other key to v1."""

import json
import re
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.web import Reply, Web
from site_builder.radio.callsigns import clean, home_call

PER_PAGE = 1000
# Some versions sort a page of v1 by time but go on from its highest id, which skips contacts. One page avoids that.
V1_LIMIT = 1_000_000

# People copy the address of the page that they are on.
_PAGE = re.compile(r"/(?:index\.php|api|api_token|dashboard|logbook|qso|user)(?:/.*)?$")


def fetch(web: Web, url: str, key: str, days: tuple[date, date], calls: Collection[str]) -> bytes:
    """The contacts as ADIF. v2 gives those of `days` for all the account's stations, and v1 all those of `calls`."""
    parts = urlsplit(url)
    api = parts._replace(path=_PAGE.sub("", parts.path).rstrip("/") + "/index.php/api", query="", fragment="").geturl()
    try:
        pages = _v2(web, api, key, days) if key.startswith("wl2_") else _v1(web, api, key, calls)
        return "\n".join(pages).encode(errors="replace")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
        raise SourceError(Fault.NOT_WAVELOG) from None


def _v2(web: Web, api: str, token: str, days: tuple[date, date]) -> Iterator[str]:
    # By id and not by page number: a deletion between two requests would move a contact to a page already read.
    query = {"format": "adif", "qso_since": days[0], "qso_until": days[1], "per_page": PER_PAGE}
    last_id = 0
    while True:
        address = f"{api}/v2/qso?" + urlencode(query | {"since_id": last_id})
        answer = _json(web.ask(address, headers={"Authorization": f"Bearer {token}"}))
        if not int(answer["data"]["exported"]):
            return
        yield answer["data"]["adif"]
        if not answer["meta"]["has_more"]:
            return
        last_id = _further(last_id, answer["data"]["lastfetchedid"])


def _v1(web: Web, api: str, key: str, calls: Collection[str]) -> Iterator[str]:
    locations = _json(web.ask(f"{api}/station_info/{quote(key, safe='')}"))
    own = [each["station_id"] for each in locations if home_call(clean(each["station_callsign"])) in calls]
    if not own:
        raise SourceError(Fault.OTHER_STATION)
    for location in own:
        last_id = 0  # always from the start, or edits and deletions would be missed
        while True:
            body = json.dumps({"key": key, "station_id": location, "fetchfromid": last_id, "limit": V1_LIMIT})
            answer = _json(web.ask(f"{api}/get_contacts_adif", body.encode(), {"Content-Type": "application/json"}))
            if not int(answer["exported_qsos"]):
                break
            yield answer["adif"]
            last_id = _further(last_id, answer["lastfetchedid"])


def _further(last_id: int, next_id: Any) -> int:
    if int(next_id) <= last_id:
        raise SourceError(Fault.UNREACHABLE)
    return int(next_id)


def _json(reply: Reply) -> Any:
    answer = json.loads(reply.body)
    if reply.status in (401, 403):
        raise SourceError(Fault.KEY)
    if reply.status != 200:
        raise SourceError(Fault.NOT_WAVELOG)
    return answer
