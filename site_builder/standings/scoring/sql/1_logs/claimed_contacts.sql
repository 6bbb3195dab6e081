-- One row: a contact that only the hunter's own log has. It is `claimed` if that log is enough.
with times_logged as (
    select event, station, time from attributed_records

    union all

    select p.event, p.station, c.time
    from cut_times as c
    join log_stations as p using (event, file, upload)
),

spans as (
    select event, station, min(time) as first_time, max(time) as last_time from times_logged group by all
),

strikes as (
    select h.id, min(c.correction) as strike
    from claim_lines as h
    join corrections as c
        on c.event = h.event and c.kind = 'strike' and coalesce(c.callsign = h.callsign, true) and picks_contact(c, h)
    group by h.id
)

select
    h.* exclude (as_logged, ends, held, misplaced, shift),
    coalesce(list_contains(e.claim_stations, h.station), false) and not h.misplaced
        and not coalesce(h.time between s.first_time and s.last_time, false) as claimed,
    case when d.strike is not null then 'struck' when not claimed then 'not_in_log' end as refusal,
    list_filter([h.shift, d.strike], lambda number: number is not null) as corrections,
    s.first_time as log_starts, s.last_time as log_ends
from claim_lines as h
join events as e on e.event = h.event
left join spans as s on s.event = h.event and s.station = h.station
left join strikes as d on d.id = h.id
where not h.held
