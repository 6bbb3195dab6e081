-- One row: what one station, or all others, give a hunter of a running event in one period.
select callsign, event, period, station, state, offer, not_before
from public_calling
order by callsign, event, period, station
