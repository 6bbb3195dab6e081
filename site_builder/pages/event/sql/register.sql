-- One row: a numbered diploma of the event.
select
    award, number, callsign, issued_on, place,
    case when status = 'issued' and draft then 'draft' else status end as status,
    callsign in (select callsign from public_callsigns) as has_page
from public_diplomas
where event = $event
order by number
