-- At most one row: the station's contact with the hunter that is nearest to a line of the hunter's own log.
select time, band, mode
from logged_contacts
where event = $event and callsign = $call and station = $station and abs(date_diff('minute', time, $time)) <= 1440
order by abs(date_diff('minute', time, $time)), time, band, mode
limit 1
