-- One row: a callsign of the table `suspects` that is likely a miscopy, the likeliest first.
-- Similar callsigns are often both real, so the contacts of the frequent one must speak for it.
with evidence as (
    select
        s.event, s.callsign, s.likely, s.times, s.station,
        min(abs(date_diff('minute', c.time, o.time))) as minutes_apart,
        min(abs(date_diff('minute', c.time, o.time))) filter (
            o.station = c.station and o.band is not distinct from c.band and o.mode is not distinct from c.mode
        ) as minutes_to_repeat,
        count(*) over (partition by s.event, s.likely) as rivals
    from suspects as s
    join contacts as c on c.event = s.event and c.callsign = s.callsign and c.kind = 'hunter' and c.file = s.file
    join contacts as o on o.event = s.event and o.callsign = s.likely and o.kind = 'hunter'
    group by s.event, s.callsign, s.likely, s.times, s.station
),

weighed as (
    select
        *,
        coalesce(minutes_to_repeat > 12 * 60, true) as fills_a_gap,
        case
            -- They were on the air then, and lack this very contact.
            when fills_a_gap and minutes_apart <= 20 then 1
            -- The station logged them again at once.
            when minutes_to_repeat <= 2 then 2
            -- A regular lacks this contact, and nobody else is as easily taken for them.
            when fills_a_gap and rivals = 1 and times >= 5 and minutes_apart <= 24 * 60 then 3
        end as doubt
    from evidence
)

select event, callsign, likely, times, station
from weighed
where doubt is not null
order by event, doubt, minutes_apart, times desc, callsign
