-- One row: a slot that a hunter has used up in a period. A null station, band, mode or group stands for all.
with counted as (
    select c.event, c.callsign, c.station, c.time, c.day, c.band, c.mode, c.mode_group, c.way, c.points_row, c.region
    from contacts_with_status as c
    semi join calling_events using (event)
    where c.status = 'counted' and c.kind = 'hunter'
),

taking as (
    select c.*, repeat_slot(r.keys) as slot, list_append(r.keys, 'station') as keys, 1 as room
    from counted as c
    join rule_rows as r on r.event = c.event and r.section = 'points' and r.position = c.points_row

    union all

    select c.*, r.slot, r.keys, r.room
    from counted as c
    join calling_rules as r
        on r.event = c.event and r.section in ('bonuses', 'limits')
        and fits(r, c)
)

select
    t.event, t.callsign, p.period, t.slot,
    keyed(t.keys, 'station', t.station) as station,
    -- A contact without a band or a mode uses up none that can be named.
    keyed(t.keys, 'band', coalesce(t.band, '')) as band,
    keyed(t.keys, 'mode', coalesce(t.mode, '')) as mode,
    keyed(t.keys, 'mode_group', coalesce(t.mode_group, '')) as mode_group
from taking as t
join calling_periods as p on p.event = t.event and (p.day = t.day or not list_contains(t.keys, 'day'))
group by all
having count(*) >= min(t.room)
