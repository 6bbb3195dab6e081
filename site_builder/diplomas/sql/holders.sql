-- One row: an issued diploma, with all that is printed on it.
select
    event, award, callsign, kind, number, points, contacts, rank, place, issued_on,
    case when draft then 'draft' end as mark, endorsed
from public_diplomas
where status = 'issued'
order by event, award, number
