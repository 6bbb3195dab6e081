-- One row: a station's or a listener's part of one of an event's logs.
select event, file, station, in_period, last_day, last_time
from public_logs
order by file, station
