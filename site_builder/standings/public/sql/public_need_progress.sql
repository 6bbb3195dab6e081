-- One row: how far a callsign is with one option of one need of an award.
select event, award, callsign, kind, need, option, have, wanted, met, found, letters
from need_progress
where is_shown(callsign)
