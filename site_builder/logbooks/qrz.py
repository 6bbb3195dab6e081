"""QRZ Logbook. Its key can also delete contacts, so FETCH is the only action that is ever sent."""

import re
from datetime import date
from urllib.parse import urlencode

from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.web import Web

ADDRESS = "https://logbook.qrz.com/api"
PER_PAGE = 250

_LOG_ID = re.compile(rb"<app_qrzlog_logid:\d+(?::\w)?>(\d{1,18})", re.I)
_END_OF_RECORD = re.compile(rb"<eor>", re.I)


def fetch(web: Web, key: str, days: tuple[date, date]) -> bytes:
    """The contacts of those days as ADIF."""
    pages, first_id = [], 0
    while True:
        option = f"BETWEEN:{days[0]}+{days[1]},MAX:{PER_PAGE},AFTERLOGID:{first_id}"
        form = urlencode({"KEY": key, "ACTION": "FETCH", "OPTION": option}).encode()
        reply = web.ask(ADDRESS, form, {"Content-Type": "application/x-www-form-urlencoded"})
        pages.append(_adif_in(reply.body))
        ids = [int(found) for found in _LOG_ID.findall(pages[-1])]
        if ids and max(ids) < first_id:
            raise SourceError(Fault.UNREACHABLE)
        # COUNT is that of all pages, so only a short page shows the end.
        if len(ids) < PER_PAGE:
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
        raise SourceError(Fault.QRZ_KEY)
    if result != b"OK" or not _LOG_ID.search(adif) or b"<" in tail:
        raise SourceError(Fault.UNREACHABLE)
    return adif
