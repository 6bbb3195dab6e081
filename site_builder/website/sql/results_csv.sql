-- One row: a line of an event's results.csv.
select event, callsign, kind, region, rank, number_text(points) as points, contacts, ranking, region_rank, country
from public_results
where ranking is not null
order by kind, ranking desc, rank, callsign
