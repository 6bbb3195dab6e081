-- One row: a hunter in the hall of fame, in its order.
select rank, callsign, country, diplomas, events, contacts
from public_hall_of_fame
order by rank, callsign
