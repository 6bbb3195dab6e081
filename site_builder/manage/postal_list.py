"""The list from which an organiser posts paper diplomas. The site knows no addresses, so it leaves room for them."""

import csv
import io
from collections.abc import Collection, Sequence
from functools import cache

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.database import sql_beside
from site_builder.results import Results
from site_builder.wording.countries import country_name

sql = sql_beside(__file__)

COLUMNS = ("event", "callsign", "country", "award", "title", "number", "issued_on", "look_up")
TO_FILL_IN = ("name", "address", "posted_on")


def postal_rows(
    results: Results, event: Event, awards: Sequence[Award], callsigns: Collection[str] = ()
) -> list[list[str]]:
    """Without callsigns, for everyone."""
    language = results.languages[0]
    titles = {award.id: language.text(award.title) for award in awards}
    country = cache(lambda name: country_name(name, language))
    return [
        [
            *(event.id, row.callsign, country(row.country), row.award, titles[row.award]),
            *(str(row.number), str(row.issued_on or ""), f"https://www.qrz.com/db/{row.callsign}"),
        ]
        for row in results.public.event_rows(sql("postal_list"), event.id)
        if row.award in titles and (not callsigns or row.callsign in callsigns)
    ]


def as_csv(rows: list[list[str]]) -> bytes:
    """With the mark by which a spreadsheet knows UTF-8, and with no cell that it would take for a formula."""
    text = io.StringIO()
    safe = ([f"'{cell}" if cell.startswith(tuple("=+-@")) else cell for cell in row] for row in rows)
    csv.writer(text).writerows([(*COLUMNS, *TO_FILL_IN), *(row + [""] * len(TO_FILL_IN) for row in safe)])
    return text.getvalue().encode("utf-8-sig")
