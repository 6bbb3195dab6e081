-- One row: so many `contacts` with a station that can follow each other in a course, and each `gain` as much toward an
-- award. They are `late` if time or the gap may not allow them, and have a `room` if they come under a limit.
-- A null gain means that what the station gives depends on the order of contacts, or cannot be foreseen.
with courses as (
    select distinct on (course) course, station, not_before, states from calling_courses
),

open_for_awards as (
    select
        k.course, o.station, a.award, a.contacts as contacts_wanted, t.points as points_wanted, o.value, o.to_cap, o.room,
        -- Channels and periods that agree in this have the same slots of `repeat`, so only the best of them is used.
        (
            o.slots[1], keyed(o.repeat_keys, 'band', c.band), keyed(o.repeat_keys, 'mode', c.mode),
            keyed(o.repeat_keys, 'mode_group', c.mode_group)
        ) as block,
        list_contains(o.repeat_keys, 'day') as daily,
        o.free * if(daily, p.days, 1) as free,
        if(daily, p.day_minutes, p.minutes) - greatest(date_diff('minute', p.opens, k.not_before), 0) as minutes_left,
        least(
            ceil(minutes_left / greatest(e.gap_minutes, 1)), if(len([u for u in o.taken if u.slot != o.slots[1]]) > 0, 1, null)
        ) as in_time,
        [b for b in o.bonuses if b.value > 0 and coalesce(o.to_cap > 0, true)] as to_earn,
        o.points is not null and o.raises is not distinct from false and len([b for b in to_earn if not b.once]) = 0
            and len(o.beaten) = 0
            -- An award for some bands or modes has a multiplier of its own.
            and (e.multiplier is null or (a.bands is null and a.modes is null)) as is_plain
    from (select course, station, not_before, unnest(states) as state from courses) as k
    join calling_open as o on o.state = k.state and coalesce(o.station = k.station, true)
    join calling_channels as c on c.event = o.event and c.channel = o.channel
    join calling_periods as p on p.event = o.event and p.period = o.period and p.days > 0
    join events as e on e.event = o.event
    join thresholds as t on t.event = o.event and t.region is not distinct from o.region
    join awards as a on a.event = t.event and a.award = t.award and counts_toward(a, c)
    where coalesce(k.not_before < p.ends, true)
),

stations as (
    select
        course, station, award, bool_and(is_plain) and min(to_earn) = max(to_earn) as is_plain,
        coalesce(list_sum([b.value for b in min(to_earn)]), 0) as bonus, min(to_cap) as to_cap,
        min(value) filter (value > 0) as poorest,
        least(greatest(min(contacts_wanted), ceil(min(points_wanted) / poorest)), most_to_go()) as enough
    from open_for_awards
    group by course, station, award
),

blocks as (
    select
        course, station, award,
        unnest(max({'value': value, 'room': coalesce(room, most_to_go()), 'in_time': in_time, 'free': free}))
    from open_for_awards
    group by course, station, award, block
),

queued as (
    select
        b.* replace (min(b.in_time) over best_first as in_time), s.bonus, s.to_cap, s.poorest, s.enough,
        sum(b.free) over best_first - b.free as before, sum(b.free * b.value) over best_first - b.free * b.value as given
    from blocks as b
    join (from stations where is_plain) as s using (course, station, award)
    window best_first as (
        partition by course, station, award order by b.value desc, b.room desc, b.in_time desc, b.free rows unbounded preceding
    )
),

each_contact as (
    select *, unnest(range(1, cast(least(free, enough - before) as bigint) + 1)) as turn from queued where before < enough
)

select
    course, station, award,
    cast(
        least(given + turn * value + bonus, to_cap) - least(given + (turn - 1) * value + if(before + turn > 1, bonus, 0), to_cap)
        as points
    ) as gain,
    before + turn > in_time as late, room, poorest, count(*) as contacts
from each_contact
group by all

union all

select course, station, award, null, false, 0, null, 1 from stations where not is_plain
