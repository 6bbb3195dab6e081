-- One row: how far a callsign is with one option of one need of an award. Operators are counted, but never named.
with counting_operators as (
    select event, award, need, option from need_options where counts = 'operator'
)

select
    event, award, callsign, kind, need, option, have, wanted, met,
    case when o.event is not null then [] when h.texts is null then found else [one for one in found if one not in h.texts] end
        as found,
    letters, region
from need_progress
cross join (select list(text) as texts from hidden_texts) as h
left join counting_operators as o using (event, award, need, option)
where is_shown(callsign)
