-- One row: a numbered diploma of an event.
select
    event, award, coalesce(turn, number) as number, given_number, callsign, issued_on, place,
    case when status = 'issued' and draft then 'draft' else status end as status,
    callsign in (select callsign from public_callsigns) as has_page
from public_diplomas
order by coalesce(turn, public_diplomas.number)
