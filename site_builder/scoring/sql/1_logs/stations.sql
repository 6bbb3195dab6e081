-- One row: an activator. That is a listed station, or one that fits a pattern and has sent a log.
select event, station, listed_as from known_stations where not by_pattern

union all

select distinct s.event, s.station, s.listed_as
from known_stations as s
semi join attributed_records as r on r.event = s.event and r.station = s.station and r.published
where s.by_pattern
