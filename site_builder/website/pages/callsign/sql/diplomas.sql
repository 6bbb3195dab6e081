-- One row: a Diploma, with whose it is. Issued ones come first, from the highest award down.
select callsign, event, award, number, status = 'withdrawn' as withdrawn, place, draft, endorsements, granted
from public_diplomas
order by callsign, event, status, position desc
