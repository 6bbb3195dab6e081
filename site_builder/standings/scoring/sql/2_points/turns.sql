-- One row: an otherwise valid contact of someone whose contacts must be judged one after the other, because of a gap,
-- a limit or a vague mode. A contact that one of them refuses uses up nothing, so each outcome depends on all before it.
-- `earlier` is the contact that it repeats or follows too soon, and `full_limit` the first limit that had no room.
with takers as (
    select distinct person
    from contacts_with_refusals
    where is_vague(mode)
        or event in (select event from events where gap_minutes > 0 union select event from rule_rows where room >= 0)
),

-- A slot ends in the path of its mode, so that the slot of DIGI agrees with that of FT8.
valid as (
    select c.*, coalesce(m.path, '-') as path
    from contacts_with_refusals as c
    semi join takers using (person)
    left join mode_paths as m on m.mode = c.mode
    where c.refusal is null
),

limit_slots as (
    select
        c.id, r.position, r.room,
        dense_rank() over (partition by c.person order by r.position, slot_of(r.flags, c))
            || ' ' || if(r.flags.mode, c.path, '') as slot
    from valid as c
    join (select *, flags_of(keys) as flags from rule_rows where section = 'limits') as r
        on r.event = c.event and fits(r, c)
),

limits as (
    select id, list({'position': position, 'room': room, 'slot': slot}) as limits from limit_slots group by id
),

slotted as (
    select
        c.id, c.person, c.station, c.time, c.value, e.keeps_best, coalesce(l.limits, []) as limits,
        c.time + to_minutes(e.gap_minutes) as free_at,
        dense_rank() over (partition by c.person order by c.station, c.repeat_by, slot_of(c.repeat_by, c))
            || ' ' || if(c.repeat_by.mode, c.path, '') as slot,
        -- Only a limit makes the contacts with one station depend on those with another.
        bool_or(l.id is not null) over (partition by c.person, c.station) as shares_limits
    from valid as c
    join events as e on e.event = c.event
    left join limits as l on l.id = c.id
),

-- Where the best is kept, the best of all slots are judged first. The next best matter only if those are refused.
outranked as (
    select c.id, count(distinct o.value) as better
    from (from slotted where keeps_best) as c
    join (from slotted where keeps_best) as o
        on o.person = c.person and o.station = c.station and o.value > c.value and modes_agree(o.slot, c.slot)
    group by c.id
),

queues as (
    select list(
        {'id': id, 'slot': slot, 'station': station, 'time': time, 'free_at': free_at, 'limits': limits}
        order by coalesce(better, 0), id
    ) as queue
    from slotted
    left join outranked using (id)
    group by person, if(shares_limits, null, station)
),

judged as (
    select list_reduce(
        queue,
        lambda so_far, c: [
            case
                -- The first more exact repeat of a vague contact settles its mode, which frees the other modes.
                when seen.same is not null then {
                    'counted': [
                        if(t.id = seen.same, struct_update(t, slot := greatest(t.slot, c.slot)), t)
                        for t in so_far.counted
                    ],
                    'used': so_far.used,
                    'refused': list_append(so_far.refused, {'id': c.id, 'status': 'repeat', 'by': seen.same})
                }
                when seen.recent is not null then struct_update(
                    so_far, refused := list_append(so_far.refused, {'id': c.id, 'status': 'too_soon', 'by': seen.recent})
                )
                when seen.no_room is not null then struct_update(
                    so_far,
                    refused := list_append(so_far.refused, {'id': c.id, 'status': 'over_limit', 'by': seen.no_room})
                )
                else {
                    'counted': list_append(
                        so_far.counted,
                        {'id': c.id, 'slot': c.slot, 'station': c.station, 'time': c.time, 'free_at': c.free_at}
                    ),
                    'used': list_concat(so_far.used, [l.slot for l in c.limits]),
                    'refused': so_far.refused
                }
            end
            for seen in [{
                'same': [t.id for t in so_far.counted if modes_agree(t.slot, c.slot)][1],
                'recent': [
                    t.id for t in so_far.counted if t.station = c.station and t.free_at > c.time and c.free_at > t.time
                ][1],
                'no_room': list_min([
                    cast(l.position as bigint) for l in c.limits
                    if len([slot for slot in so_far.used if modes_agree(slot, l.slot)]) >= l.room
                ])
            }]
        ][1],
        {
            'counted': cast([] as struct(id bigint, slot text, station text, time timestamp, free_at timestamp)[]),
            'used': cast([] as text[]),
            'refused': cast([] as struct(id bigint, status text, "by" bigint)[])
        }
    ) as outcome
    from queues
),

refused as (
    select unnest(outcome.refused, recursive := true) from judged
)

select
    c.id, coalesce(r.status, 'counted') as status,
    if(r.status = 'over_limit', null, r."by") as earlier,
    if(r.status = 'over_limit', r."by", null) as full_limit
from valid as c
left join refused as r on r.id = c.id
