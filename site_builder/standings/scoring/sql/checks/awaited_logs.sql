-- One row: an event whose top places are given while these listed stations have sent nothing.
select s.event, list(s.listed_as order by s.station) as stations
from stations as s
semi join (from events where has_places) using (event)
semi join (from awards where top is not null) using (event)
anti join (from logs where kind = 'activator') as l using (event, station)
group by s.event
