-- One row: a ranked hunter or listener of the event.
select ranking, region, region_rank, rank, callsign, country, number_text(points) as points, contacts
from public_results
where event = $event and rank is not null
order by rank, callsign
