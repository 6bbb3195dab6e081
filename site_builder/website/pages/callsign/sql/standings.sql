-- One row: a Standing, with whose it is. The pages follow the order of event/listings.py.
with ordered as (
    select *, (rank, if(given, -points, 0), if(points = 0, -contacts, 0), callsign) as turn from public_results
)

select
    callsign, event, kind, ranking, region, country, rank, region_rank, number_text(points) as points, contacts,
    disqualified, array_to_string(corrections, ' ') as corrections,
    case when multiplier is not null then number_text(contact_points) end as contact_points, multiplier,
    page_of(row_number() over (partition by event, ranking order by turn)) as page,
    page_of(row_number() over (partition by event, ranking, region order by turn)) as region_page,
    array_to_string(classes, ' ') as classes
from ordered
order by callsign, event, kind
