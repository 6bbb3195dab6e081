-- One row: a station of an event from which no log has come.
select a.event, a.listed_as
from public_activators as a
anti join public_logs as l using (event, station)
order by all
