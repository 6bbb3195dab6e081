-- One row: an activator's totals in one event.
select station as callsign, event, rank, contacts, hunters, last_day, last_time
from public_activators
where has_page
order by station, event
