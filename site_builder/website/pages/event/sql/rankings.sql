-- One row: a ranked hunter or listener of an event.
select event, ranking, region, region_rank, rank, callsign, country, number_text(points) as points, contacts
from public_results
where rank is not null
-- In an event without points all share one rank.
order by rank, if(public_results.points = 0, -contacts, 0), callsign
