-- One row: an otherwise valid contact whose slot an earlier one has taken.
-- Contacts under different `repeat` lists never share a slot.
with slots as (
    select min(id) as earlier, list(id) as ids
    from contacts_with_refusals
    where refusal is null
    group by
        event, callsign, kind, station, repeat_by,
        case when repeat_by.day then day end,
        case when repeat_by.band then band end,
        case when repeat_by.mode then mode end,
        case when repeat_by.mode_group then mode_group end
    having count(*) > 1
)

select id, earlier
from (select unnest(ids) as id, earlier from slots)
where id != earlier
