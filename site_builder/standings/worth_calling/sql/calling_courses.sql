-- One row: the states through which a station goes for a hunter, period by period. The row without a station is for all
-- the stations that have no row. Many hunters share a `course`.
with own as (
    select event, callsign, station, max(not_before) as not_before from calling_states group by all
),

listed as (
    select o.event, o.callsign, o.station, o.not_before, list(coalesce(s.state, h.state) order by h.period) as states
    from (from calling_states where station is null) as h
    join own as o using (event, callsign)
    left join calling_states as s
        on s.event = o.event and s.callsign = o.callsign and s.station = o.station and s.period = h.period
    group by all
)

select *, dense_rank() over (order by cast(states as text), station, not_before) as course from listed
