-- One row: a hunter's Totals over all events.
select callsign, diplomas, events, contacts
from public_hall_of_fame
order by callsign
