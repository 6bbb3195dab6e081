-- One row: a Goal, with whose it is.
select
    callsign, event, kind, award, state,
    number_text(points) as points,
    number_text(points_wanted) as points_wanted,
    number_text(points_missing) as points_missing,
    contacts, contacts_wanted, fewest_contacts, most_contacts
from public_progress
anti join (from public_diplomas where status = 'issued') using (event, award, callsign)
order by callsign, event, position
