"""Wavelog and QRZ Logbook.

Wavelog is read through its API v2, whose tokens begin with wl2_, or else v1. A QRZ key can also delete contacts, so
FETCH is the only action that is ever sent.
"""

import json
import re
from collections.abc import Callable, Collection, Iterator
from datetime import date
from functools import partial
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode, urlsplit

from site_builder.intake.logbooks.faults import SourceError, SourceFault
from site_builder.intake.logbooks.web import Web
from site_builder.logs.stations import Stations
from site_builder.radio.callsigns import clean
from site_builder.support.downloads import HttpResponse

WAVELOG_PAGE = 1000
V1_PAGES = (5000, 2000)
"""The second is for a server that fails on the first. With PHP's usual memory, 10,000 contacts are too many."""
PIECED = "Read in overlapping pages <EOH>"
"""Marks a log in which a contact may have been passed over; see `_v1_pages`."""
_DEEPEST_PAGE = 5
ADDRESS = "https://logbook.qrz.com/api"
QRZ_PAGE = 250

_LOG_ID = re.compile(rb"<app_qrzlog_logid:\d+(?::\w)?>(\d{1,18})", re.I)
_NO_ENTRIES = re.compile(rb"no[ +]log[ +]entries", re.I)
_HEADER = re.compile(r".*?<eoh>", re.I | re.S)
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
    """People copy the address of the page that they are on, so each folder above it may be Wavelog's own."""
    parts = urlsplit(url)._replace(query="", fragment="")
    path = parts.path.partition("/index.php")[0].partition("/api/")[0]
    names = path.rstrip("/").split("/")
    folders = ["/".join(names[:depth]) for depth in range(len(names), 0, -1)]
    return [parts._replace(path=f"{each}/index.php/api").geturl() for each in folders[:_DEEPEST_PAGE]]


def _v2(web: Web, api: str, token: str, days: tuple[date, date]) -> Iterator[str]:
    query = {"format": "adif", "qso_since": days[0], "qso_until": days[1], "per_page": WAVELOG_PAGE}
    headers = {"Authorization": f"Bearer {token}", "X-API-Key": token}  # Apache can drop the first
    total = 0
    for page in count(1):
        address = f"{api}/v2/qso?" + urlencode(query | {"page": page})
        answer = _json(web.ask(address, headers=headers))
        before, total = total, answer["meta"].get("total", total)
        if total < before:  # a deletion has moved a contact to a page that was read already
            raise SourceError(SourceFault.UNREACHABLE)
        if int(answer["data"]["exported"]):
            yield answer["data"]["adif"]
        if not answer["meta"]["has_more"]:
            return


def _v1(web: Web, api: str, key: str, calls: Collection[str]) -> Iterator[str]:
    locations = _json(web.ask(f"{api}/station_info/{quote(key, safe='')}"))
    home_of = Stations(calls).home_of
    own = [each["station_id"] for each in locations if home_of(clean(each["station_callsign"])) in calls]
    if not own:
        raise SourceError(SourceFault.OTHER_STATION)
    try:
        logs = [list(_v1_pages(partial(_v1_page, web, api, key, location))) for location in own]
    except _NoSuchApi:  # Cloudlog lists its stations in the same way
        raise SourceError(SourceFault.NO_EXPORT) from None
    pages = [page for log in logs for page in log]
    yield PIECED if any(page.is_full for page in pages) else "<EOH>"
    yield from dict.fromkeys(record for page in pages for record in page.records)


class _Page(NamedTuple):
    records: list[str]
    highest_id: int
    is_full: bool


def _v1_page(web: Web, api: str, key: str, location: str, after: int, size: int) -> _Page:
    body = json.dumps({"key": key, "station_id": location, "fetchfromid": after, "limit": size})
    answer = _json(web.ask(f"{api}/get_contacts_adif", body.encode(), {"Content-Type": "application/json"}))
    if not (exported := int(answer["exported_qsos"])):
        return _Page([], after, False)
    adif = answer["adif"]
    header = _HEADER.match(adif)
    *records, _ = re.split(r"(?i)(?<=<eor>)", adif[header.end() if header else 0 :])
    page = _Page([record.strip() for record in records], int(answer["lastfetchedid"]), exported == size)
    if page.highest_id <= after or len(records) < exported:
        raise SourceError(SourceFault.UNREACHABLE)
    return page


def _v1_pages(ask: Callable[[int, int], _Page]) -> Iterator[_Page]:
    """Reads one station's log, always from the start, or edits and deletions would be missed.

    A page holds contacts above a given id. Some versions fill it with the earliest by time, so going on from its
    highest id would skip contacts. Instead, a full page must share a quarter of its contacts with the next. Then
    a contact is passed over only if that many older ones were entered after it.
    """
    after, size = 0, V1_PAGES[0]
    try:
        page = ask(after, size)
    except SourceError as error:
        if error.fault is not SourceFault.UNREACHABLE:
            raise
        size = V1_PAGES[1]
        page = ask(after, size)
    while page.records:
        yield page
        step = page.highest_id - after
        if not page.is_full:
            after, page = after + step, ask(after + step, size)
            continue
        seen, step = set(page.records), step * 2 // 3
        page = ask(after + step, size)
        while step > size // 2 and 4 * sum(record in seen for record in page.records) < size:
            step = max(step // 2, size // 2)
            page = ask(after + step, size)
        after += step


def _json(reply: HttpResponse) -> Any:
    if reply.status == 404:
        raise _NoSuchApi
    answer = json.loads(reply.body)
    if reply.status in (401, 403):
        raise SourceError(SourceFault.KEY)
    if reply.status != 200:
        raise ValueError(reply.status)
    return answer


def fetch_qrz(web: Web, key: str, days: tuple[date, date]) -> bytes:
    """The contacts of those days as ADIF.

    Some clients encode the + between the two days, and some do not. QRZ does not say which it reads, and a range that
    it cannot read may look like an empty logbook. So the other way is tried before the logbook is called empty.
    """
    refusal = None
    for unencoded in ("", "+"):
        try:
            if adif := _qrz_pages(web, key, days, unencoded):
                return adif
        except SourceError as error:
            if error.fault is not SourceFault.QRZ_KEY:
                raise
            refusal = refusal if unencoded else error
    if refusal:
        raise refusal
    return b""


def _qrz_pages(web: Web, key: str, days: tuple[date, date], unencoded: str) -> bytes:
    pages, first_id = [], 0
    while True:
        option = f"BETWEEN:{days[0]}+{days[1]},MAX:{QRZ_PAGE},AFTERLOGID:{first_id}"
        form = f"KEY={quote(key, safe='')}&ACTION=FETCH&OPTION={quote(option, safe=unencoded)}".encode()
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
    result, reason = fields.get(b"RESULT"), fields.get(b"REASON")
    is_empty = _NO_ENTRIES.search(reason) if reason else fields.get(b"COUNT") == b"0"
    if is_empty and result in (b"OK", b"FAIL"):
        return b""
    if result in (b"AUTH", b"FAIL"):
        raise SourceError(SourceFault.QRZ_KEY)
    if result != b"OK" or not _LOG_ID.search(adif) or b"<" in tail:
        raise SourceError(SourceFault.UNREACHABLE)
    return adif
