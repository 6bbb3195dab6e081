-- One row: a hunter's Totals over all events. The page follows the order and the PAGE_SIZE of event/listings.py.
select callsign, diplomas, events, contacts, (row_number() over (order by rank, callsign) - 1) // 200 + 1 as page
from public_hall_of_fame
order by callsign
