-- One row: a Diploma, with whose it is. Issued ones come first, from the highest award down.
select
    callsign, event, award, coalesce(number, 0) as number, given_number as given,
    turn is null or given_number is not null as has_number,
    status = 'withdrawn' as withdrawn, place, draft, endorsements, granted, endorsed
from public_diplomas
order by callsign, event, status, position desc, turn
