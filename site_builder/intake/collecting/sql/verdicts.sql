-- One row: a line of one listener's log, or a contact of one hunter, with its points or the reason for none.
select event, time, station, other, band, mode, status, points, claimed
from contacts
where kind = $kind and callsign = $listener
order by id
