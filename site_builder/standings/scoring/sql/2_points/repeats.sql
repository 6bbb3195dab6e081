-- One row: an otherwise valid contact that an earlier one keeps from counting: by its slot, a gap or a limit.
-- Contacts under different `repeat` lists never share a slot.
with slots as (
    select min(id) as earlier, list(id) as ids
    from contacts_with_refusals as c
    where refusal is null
    group by person, station, repeat_by, slot_of(c.repeat_by, c), if(repeat_by.mode, mode, null)
    having count(*) > 1
)

select id, 'repeat' as status, earlier
from (select unnest(ids) as id, earlier from slots)
anti join turns using (id)
where id != earlier

union all

select id, status, earlier from turns where status != 'counted'
