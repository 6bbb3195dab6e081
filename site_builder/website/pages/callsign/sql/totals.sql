-- One row: a hunter's Totals over all events. The page follows the order of event/listings.py.
select callsign, diplomas, events, contacts, page_of(row_number() over (order by rank, callsign)) as page
from public_hall_of_fame
order by callsign
