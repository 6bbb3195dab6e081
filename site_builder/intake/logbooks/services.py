"""Wavelog and QRZ Logbook.

Wavelog is read through its API v2, whose tokens begin with wl2_, or else v1. A QRZ key can also delete contacts, so
FETCH is the only action that is ever sent.
"""

import json
import re
from collections.abc import Collection, Iterator
from datetime import date
from itertools import count
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from site_builder.intake.logbooks.faults import SourceError, SourceFault
from site_builder.intake.logbooks.web import Web
from site_builder.radio.callsigns import clean, home_call
from site_builder.support.downloads import HttpResponse

WAVELOG_PAGE = 1000
# Some versions sort a page of v1 by time but go on from its highest id, which skips contacts. One page avoids that.
V1_LIMIT = 1_000_000

_PAGE = re.compile(r"/(?:api|api_token|dashboard|logbook|qso|user)(?:/login|/help|/v2)?$")
ADDRESS = "https://logbook.qrz.com/api"
QRZ_PAGE = 250

_LOG_ID = re.compile(rb"<app_qrzlog_logid:\d+(?::\w)?>(\d{1,18})", re.I)
_END_OF_RECORD = re.compile(rb"<eor>", re.I)


def fetch_wavelog(web: Web, url: str, key: str, days: tuple[date, date], calls: Collection[str]) -> bytes:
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
    raise SourceError(SourceFault.NOT_WAVELOG)


class _NoSuchApi(Exception):
    pass


def _addresses(url: str) -> list[str]:
    """People copy the address of the page that they are on. But /logbook may as well be Wavelog's own folder."""
    parts = urlsplit(url)._replace(query="", fragment="")
    folder = parts.path.partition("/index.php")[0].rstrip("/")
    folders = dict.fromkeys([folder, _PAGE.sub("", folder)])
    return [parts._replace(path=f"{each}/index.php/api").geturl() for each in folders]


def _v2(web: Web, api: str, token: str, days: tuple[date, date]) -> Iterator[str]:
    query = {"format": "adif", "qso_since": days[0], "qso_until": days[1], "per_page": WAVELOG_PAGE}
    total = 0
    for page in count(1):
        address = f"{api}/v2/qso?" + urlencode(query | {"page": page})
        answer = _json(web.ask(address, headers={"Authorization": f"Bearer {token}"}))
        before, total = total, answer["meta"].get("total", total)
        if total < before:  # a deletion has moved a contact to a page that was read already
            raise SourceError(SourceFault.UNREACHABLE)
        if int(answer["data"]["exported"]):
            yield answer["data"]["adif"]
        if not answer["meta"]["has_more"]:
            return


def _v1(web: Web, api: str, key: str, calls: Collection[str]) -> Iterator[str]:
    locations = _json(web.ask(f"{api}/station_info/{quote(key, safe='')}"))
    own = [each["station_id"] for each in locations if home_call(clean(each["station_callsign"])) in calls]
    if not own:
        raise SourceError(SourceFault.OTHER_STATION)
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
                raise SourceError(SourceFault.UNREACHABLE)


def _json(reply: HttpResponse) -> Any:
    if reply.status == 404:
        raise _NoSuchApi
    answer = json.loads(reply.body)
    if reply.status in (401, 403):
        raise SourceError(SourceFault.KEY)
    if reply.status != 200:
        raise SourceError(SourceFault.NOT_WAVELOG)
    return answer


def fetch_qrz(web: Web, key: str, days: tuple[date, date]) -> bytes:
    """The contacts of those days as ADIF."""
    pages, first_id = [], 0
    while True:
        option = f"BETWEEN:{days[0]}+{days[1]},MAX:{QRZ_PAGE},AFTERLOGID:{first_id}"
        form = urlencode({"KEY": key, "ACTION": "FETCH", "OPTION": option}).encode()
        reply = web.ask(ADDRESS, form, {"Content-Type": "application/x-www-form-urlencoded"})
        pages.append(_adif_in(reply.body))
        ids = [int(found) for found in _LOG_ID.findall(pages[-1])]
        if ids and max(ids) < first_id:
            raise SourceError(SourceFault.UNREACHABLE)
        # COUNT is that of all pages, so only a short page shows the end.
        if len(ids) < QRZ_PAGE:
            return b"\n".join(pages)
        first_id = max(ids) + 1


def _adif_in(body: bytes) -> bytes:
    """The reply looks like a form, but its ADIF has &lt; and &gt; around the tags and a bare & in the values."""
    head, _, rest = body.partition(b"ADIF=")
    adif = rest.replace(b"&lt;", b"<").replace(b"&gt;", b">")
    end = max((found.end() for found in _END_OF_RECORD.finditer(adif)), default=0)
    adif, tail = adif[:end], adif[end:]
    fields = dict(re.findall(rb"(?:^|&)\s*([A-Z]+)=([^&\r\n]*)", head + b"&" + tail))
    result = fields.get(b"RESULT")
    if fields.get(b"COUNT") == b"0" and result in (b"OK", b"FAIL") and not fields.get(b"REASON"):
        return b""
    if result in (b"AUTH", b"FAIL"):
        raise SourceError(SourceFault.QRZ_KEY)
    if result != b"OK" or not _LOG_ID.search(adif) or b"<" in tail:
        raise SourceError(SourceFault.UNREACHABLE)
    return adif
