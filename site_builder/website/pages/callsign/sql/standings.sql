-- One row: a Standing, with whose it is.
select
    callsign, event, kind, ranking, region, country, rank, region_rank, number_text(points) as points, contacts,
    disqualified, array_to_string(corrections, ' ') as corrections,
    case when multiplier is not null then number_text(contact_points) end as contact_points, multiplier
from public_results
order by callsign, event, kind
