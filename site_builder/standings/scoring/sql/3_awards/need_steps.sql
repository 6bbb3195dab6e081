-- One row: one different station, band, letter, award or other thing that brought a candidate closer to an option of a need.
with as_logged as (
    select
        c.event, c.award, o.need, o.option, c.callsign, c.kind, o.stations_each, s.letter, s.times, c.station,
        value_of(o.counts, c) as item,
        o.counts = 'mode' as is_mode, min(c.time) as time, min(c.id) as id
    from award_contacts as c
    join need_stations as s using (event, award, station)
    join need_options as o using (event, award, need, option)
    where o.word is null or s.letter is null
    group by all
),

modes as (
    select
        f.* replace (settled_mode(
            m.path, list(m.path order by f.id) over (partition by f.event, f.award, f.need, f.option, f.callsign, f.kind)
        ) as item)
    from as_logged as f
    join mode_paths as m on f.is_mode and m.mode = f.item
),

first_times as (
    select * exclude (id, time), time from as_logged where not is_mode
    union all
    select * exclude (id, time), min(time) from modes group by all
),

items as (
    select event, award, need, option, callsign, kind, letter, times, item, time
    from first_times
    where item is not null
    qualify stations_each = row_number() over (
        partition by event, award, need, option, callsign, kind, item order by time, station
    )
)

select event, award, need, option, callsign, kind, letter, item, time
from items
qualify times is null or times >= row_number() over (
    partition by event, award, need, option, callsign, kind, letter order by time, item
)

union all

select event, award, need, option, callsign, kind, letter, station, time from letter_choices

union all

select event, award, h.need, h.option, callsign, p.kind, null, h.other, h.completed_at
from held_awards as h
join candidates as p using (event, award, callsign)
