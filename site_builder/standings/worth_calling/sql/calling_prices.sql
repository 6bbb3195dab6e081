-- One row: what a station gives a region and its classes on a channel in a period, before anything is used up. The `value` is the one
-- that scoring gave the imagined contact. It counts only if all its `slots` have room; the first is that of `repeat`.
-- `raising` is the slot by which it raises the multiplier, or "?" if only its log can tell.
with matches as (
    select
        c.event, c.time, c.region, c.classes, c.station, c.line as channel, c.value,
        r.section, r.position, r.keys, r.value as amount, r.room, r.foreseen, if(r.closes, open_slot(r, c), '?') as slot
    from imagining.contacts_with_refusals as c
    join calling_rules as r on r.event = c.event and fits(r, c) and (r.section != 'points' or r.position = c.points_row)
    where c.refusal is null
),

fitting as (
    select
        event, time, region, classes, station, channel, value,
        bool_and(foreseen or section = 'multiplier') as foreseen,
        any_value(keys) filter (section = 'points') as repeat_keys,
        list(slot order by section desc, position) filter (section in ('points', 'limits')) as slots,
        min(room) filter (section = 'limits') as room,
        coalesce(
            list({'slot': slot, 'value': amount, 'once': keys = ['station']} order by position)
                filter (section = 'bonuses'),
            []
        ) as bonuses,
        any_value(slot) filter (section = 'multiplier') as raising
    from matches
    group by all
    having bool_and(room > 0 or not foreseen)
)

select f.* exclude (time), p.period, caps.points as cap
from fitting as f
join calling_periods as p on p.event = f.event and p.starts = f.time
left join caps on caps.event = f.event and caps.station = f.station and caps.region is not distinct from f.region
