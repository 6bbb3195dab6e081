-- One row: a station of an event, with its last contact. `is_silent`: no log has come from it.
select a.event, a.station, a.listed_as, a.last_day, a.last_time, l.station is null as is_silent
from public_activators as a
left join (select distinct event, station from public_logs where kind = 'activator') as l using (event, station)
order by a.event, a.listed_as
