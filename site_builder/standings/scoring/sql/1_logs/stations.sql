-- One row: an activator. That is a listed station, or one that fits a pattern and has sent a log.
select event, station, listed_as from known_stations where not by_pattern

union all

select distinct r.event, r.station, s.listed_as
from attributed_records as r
join (from known_stations where by_pattern) as s using (event, station)
where r.published
