-- One row: one different station, band, mode, day or letter that brought a candidate closer to an option of a need.
with first_times as (
    select
        c.event, c.award, o.need, o.option, c.callsign, c.kind, o.stations_each, s.letter, s.times, c.station,
        case o.counts
            when 'stations' then c.station
            when 'bands' then c.band
            when 'modes' then c.mode
            when 'mode_groups' then c.mode_group
            when 'days' then cast(c.day as text)
            when 'contacts' then cast(c.id as text)
        end as item,
        min(c.time) as time
    from award_contacts as c
    join need_stations as s using (event, award, station)
    join need_options as o using (event, award, need, option)
    group by all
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
