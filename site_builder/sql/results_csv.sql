-- One row: a line of an event's results.csv.
select callsign, kind, region, rank, number_text(points) as points, contacts, ranking, region_rank, country
from public_results
where event = $event
order by kind, ranking desc, rank, callsign
