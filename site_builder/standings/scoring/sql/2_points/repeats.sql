-- One row: an otherwise valid contact that an earlier one keeps from counting: by its slot, a gap or a limit.
-- Contacts under different `repeat` lists never share a slot.
with slots as (
    select min(id) as earlier, list(id) as ids
    from contacts_with_refusals
    where refusal is null
    group by
        person, station, repeat_by,
        case when repeat_by.day then day end,
        case when repeat_by.band then band end,
        case when repeat_by.mode then mode end,
        case when repeat_by.mode_group then mode_group end
    having count(*) > 1
)

select id, 'repeat' as status, earlier
from (select unnest(ids) as id, earlier from slots)
anti join turns using (id)
where id != earlier

union all

select id, status, earlier from turns where status != 'counted'
