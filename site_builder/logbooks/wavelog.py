"""Wavelog, through its API v2, whose tokens begin with wl2_, or else v1."""

import json
import re
from collections.abc import Collection, Iterator
from datetime import date
from itertools import count
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.web import Reply, Web
from site_builder.radio.callsigns import clean, home_call

PER_PAGE = 1000
# Some versions sort a page of v1 by time but go on from its highest id, which skips contacts. One page avoids that.
V1_LIMIT = 1_000_000

_PAGE = re.compile(r"/(?:api|api_token|dashboard|logbook|qso|user)(?:/login|/help|/v2)?$")


def fetch(web: Web, url: str, key: str, days: tuple[date, date], calls: Collection[str]) -> bytes:
    """The contacts as ADIF. v2 gives those of `days` for all the account's stations, and v1 all those of `calls`."""
    for api in _addresses(url):
        v2, v1 = _v2(web, api, key, days), _v1(web, api, key, calls)
        for pages in (v2, v1) if key.startswith("wl2_") else (v1, v2):
            try:
                return "\n".join(pages).encode(errors="replace")
            except _NoSuchApi:
                continue
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
                break
    raise SourceError(Fault.NOT_WAVELOG)


class _NoSuchApi(Exception):
    pass


def _addresses(url: str) -> list[str]:
    """People copy the address of the page that they are on. But /logbook may as well be Wavelog's own folder."""
    parts = urlsplit(url)._replace(query="", fragment="")
    folder = parts.path.partition("/index.php")[0].rstrip("/")
    folders = dict.fromkeys([folder, _PAGE.sub("", folder)])
    return [parts._replace(path=f"{each}/index.php/api").geturl() for each in folders]


def _v2(web: Web, api: str, token: str, days: tuple[date, date]) -> Iterator[str]:
    query = {"format": "adif", "qso_since": days[0], "qso_until": days[1], "per_page": PER_PAGE}
    total = 0
    for page in count(1):
        address = f"{api}/v2/qso?" + urlencode(query | {"page": page})
        answer = _json(web.ask(address, headers={"Authorization": f"Bearer {token}"}))
        before, total = total, answer["meta"].get("total", total)
        if total < before:  # a deletion has moved a contact to a page that was read already
            raise SourceError(Fault.UNREACHABLE)
        if int(answer["data"]["exported"]):
            yield answer["data"]["adif"]
        if not answer["meta"]["has_more"]:
            return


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
            before, last_id = last_id, int(answer["lastfetchedid"])
            if last_id <= before:
                raise SourceError(Fault.UNREACHABLE)


def _json(reply: Reply) -> Any:
    if reply.status == 404:
        raise _NoSuchApi
    answer = json.loads(reply.body)
    if reply.status in (401, 403):
        raise SourceError(Fault.KEY)
    if reply.status != 200:
        raise SourceError(Fault.NOT_WAVELOG)
    return answer
