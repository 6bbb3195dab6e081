-- One row: a numbered diploma of an event. A hidden holder is three dots.
with numbers as (
    select event, award, number, turn, given_number, status, draft, callsign, issued_on, place from public_diplomas
    union all by name
    select *, '…' as callsign from public_hidden_numbers
)

select
    event, award, coalesce(turn, number) as number, given_number, callsign, issued_on, place,
    case when status = 'issued' and draft then 'draft' else status end as status,
    callsign in (select callsign from public_callsigns) as has_page
from numbers
order by coalesce(turn, numbers.number)
