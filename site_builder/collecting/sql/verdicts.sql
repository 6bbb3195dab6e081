-- One row: a line of one listener's log, with its points or the reason for none.
select event, time, station, other, band, mode, status, points
from contacts
where kind = 'swl' and callsign = $listener
order by id
