-- One row: a counted contact that is a first of its kind, with the sum of its bonuses.
with firsts as (
    select
        min(c.id) as id, r.value, keyed(r.keys, 'mode', c.mode) as keyed_mode,
        (c.event, c.callsign, c.kind, r.position, slot_of(r.flags, c)) as slot
    from contacts_with_status as c
    join (select *, flags_of(keys) as flags from rule_rows where section = 'bonuses') as r
        on r.event = c.event and fits(r, c)
    -- A missing band, mode or reference is no new one.
    where c.status = 'counted' and not lacks(r.flags, c)
    group by all
),

by_mode as (
    select f.id, f.value, f.slot, settled_mode(m.path, list(m.path order by f.id) over (partition by f.slot)) as mode
    from firsts as f
    join mode_paths as m on m.mode = f.keyed_mode
),

given as (
    select id, value from firsts where keyed_mode is null
    union all
    select min(id), value from by_mode group by slot, mode, value
)

select id, cast(sum(value) as points) as bonus from given group by id
