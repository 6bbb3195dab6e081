-- One row: how far a callsign is with one option of one need of an award. Operators are counted, but never named.
with counting_operators as (
    select event, award, need, option from need_options where counts = 'operator'
)

select
    event, award, callsign, kind, need, option, have, wanted, met,
    if(o.event is null, found, []) as found, letters, region
from need_progress
left join counting_operators as o using (event, award, need, option)
where is_shown(callsign)
