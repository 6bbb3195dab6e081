-- One row: a station of an event from which no log has come.
select a.event, a.listed_as
from public_activators as a
anti join (from public_logs where kind = 'activator') as l using (event, station)
order by all
