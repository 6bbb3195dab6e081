-- One row: a line of an event's diplomas.csv.
select
    event, award, coalesce(given_number, cast(number as text)) as number, callsign, number_text(points) as points,
    status, issued_on,
    case when draft then 'draft' end as note, endorsements
from public_diplomas
order by position, turn, public_diplomas.number
