-- One row: what a station gives a region on a channel in a period, before anything is used up.
-- A contact counts only if all its `slots` have room.
with next_contacts as (
    select
        p.event, p.period, p.starts as time, g.region, a.station, way(false, false) as way,
        c.channel, c.bands[1] as band, c.modes[1] as mode, c.mode_group
    from calling_periods as p
    join calling_regions as g using (event)
    join activators as a using (event)
    join calling_channels as c using (event)
),

matches as (
    select c.event, c.period, c.region, c.station, c.channel, r.section, r.position, r.value, r.slot, r.room
    from next_contacts as c
    join calling_rules as r on r.event = c.event and fits(r, c)
),

fitting as (
    select
        event, period, region, station, channel,
        arg_min(value, position) filter (section = 'points') as value,
        arg_min(slot, position) filter (section = 'points') as repeat_slot,
        list(cast(value as decimal(38, 12)) order by position) filter (section = 'factors') as factors,
        list(slot order by position) filter (section = 'limits') as limits,
        coalesce(list({'slot': slot, 'value': value}) filter (section = 'bonuses'), []) as bonuses
    from matches
    group by all
    having bool_or(section = 'points') and min(room) > 0
)

select
    f.event, f.period, f.region, f.station, f.channel,
    -- A value too large to be scored is no reason to stop a build before a contact has it.
    try(cast(list_reduce(
        list_prepend(cast(f.value as decimal(38, 12)), f.factors),
        lambda total, factor: cast(total * factor as decimal(38, 12))
    ) as points)) as value,
    list_prepend(f.repeat_slot, f.limits) as slots, f.bonuses, caps.points as cap
from fitting as f
left join caps on caps.event = f.event and caps.station = f.station and caps.region is not distinct from f.region
