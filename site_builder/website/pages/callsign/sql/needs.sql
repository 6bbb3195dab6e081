-- One row: an option of a need of an open Goal, with whose it is.
select callsign, event, kind, award, need, option, have, wanted, met, found, letters, region
from public_need_progress
semi join (from public_progress where state = 'open') using (event, award, callsign, kind)
order by callsign, event, award, need, option
