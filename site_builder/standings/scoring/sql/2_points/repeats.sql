-- One row: an otherwise valid contact that another keeps from counting: by its slot, a gap or a limit.
-- Contacts under different `repeat` lists never share a slot. `earlier` is the one that counts, which may be the
-- later where the best is kept.
with slots as (
    select
        coalesce(arg_min(id, (-value, id)) filter (event in (select event from events where keeps_best)), min(id))
            as earlier,
        list(id) as ids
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
