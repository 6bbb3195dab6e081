-- One row: all that decides what a station gives a hunter in a period. The row without a station is for all the
-- stations that have no row. Many hunters share a `state`, and points are worked out once for each.
with used as (
    select
        event, callsign, period, station,
        list_sort(list({'slot': slot, 'band': band, 'path': path, 'mode_group': mode_group, 'to_beat': to_beat})) as used
    from calling_used
    where room <= 0
    group by all
),

hunters as (
    select r.event, r.callsign, r.region, r.classes, p.period, p.starts, coalesce(u.used, []) as used
    from results as r
    join calling_periods as p using (event)
    left join (from used where station is null) as u using (event, callsign, period)
    where r.kind = 'hunter' and not r.disqualified
),

worked as (
    select
        c.event, c.callsign, c.station, sum(c.points) as given,
        max(c.time) + to_minutes(nullif(any_value(e.gap_minutes), 0)) as not_before
    from contacts as c
    join events as e using (event)
    semi join calling_events using (event)
    where c.status = 'counted' and c.kind = 'hunter'
    group by c.event, c.callsign, c.station
),

states as (
    select event, callsign, region, classes, period, null as station, used, 0 as given, null as not_before from hunters

    union all

    select
        h.event, h.callsign, h.region, h.classes, h.period, w.station, list_concat(h.used, u.used),
        if(caps.points is null, 0, w.given),
        case when w.not_before > greatest(h.starts, e.now) then w.not_before end
    from worked as w
    join hunters as h using (event, callsign)
    join events as e using (event)
    left join used as u using (event, callsign, period, station)
    left join caps on caps.event = h.event and caps.station = w.station and caps.region is not distinct from h.region
    where u.used is not null or caps.points is not null or w.not_before > greatest(h.starts, e.now)
)

select
    event, callsign, region, classes, period, station, used, given, not_before,
    dense_rank() over (order by event, region, cast(classes as text), period, station, given, cast(used as text)) as state
from states
