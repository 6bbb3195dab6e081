-- One row: a station's or a listener's part of one of the event's logs.
select file, station, in_period, last_day, last_time
from public_logs
where event = $event
order by file, station
