-- One row: the number of a diploma whose holder is hidden. Nothing else of it is told.
select
    event, award, number, turn, status, is_draft(recorded) as draft,
    case when not exists (from hidden as h where contains(upper(given_number), h.callsign)) then given_number end
        as given_number
from diplomas
where not is_shown(callsign)
