-- One row: someone in the first places of a ranking, overall (with no region) or in one region.
with placed as (
    select event, ranking, null as region, rank, callsign, points, given from public_results
    union all
    select event, ranking, region, region_rank, callsign, points, given from public_results where region is not null
)

select event, ranking, region, rank, callsign, number_text(points) as points
from placed
where rank <= $places and (placed.points > 0 or given)
order by event, rank, callsign
