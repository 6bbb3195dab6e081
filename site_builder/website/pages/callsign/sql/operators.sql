-- One row: an operator's totals in one event.
select operator as callsign, event, rank, contacts, hunters, array_to_string(stations, ', ') as stations
from public_operators
order by operator, event
