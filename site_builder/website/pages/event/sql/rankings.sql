-- One row: a ranked hunter or listener of an event. Given results may have no place, which is 0 here.
select
    event, ranking, region, region_rank, coalesce(rank, 0) as rank, callsign, country,
    number_text(points) as points, contacts
from public_results
where public_results.rank is not null or (given and ranking is not null)
-- In an event without points all share one rank.
order by public_results.rank, if(given, -public_results.points, 0), if(public_results.points = 0, -contacts, 0), callsign
