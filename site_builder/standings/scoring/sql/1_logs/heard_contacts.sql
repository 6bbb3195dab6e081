-- One row: a listener's line, with the time and details of the nearest contact that confirms it.
with lateness as (
    select l.event, l.listener, min(c.correction) as accepted
    from late_listeners as l
    left join corrections as c
        on c.event = l.event and c.callsign = l.listener and c.kind = 'accept' and c.starts is null
    group by all
),

confirmed as (
    select
        m.id, m.station, m.station_signed, m.other, m.time, m.band, m.mode, m.mode_group,
        m.has_reports, m.talkgroup, m.relayed, m.networked, m.satellite, m.operator, m.reference
    from heard_candidates as m
    join heard_lines as h using (id)
    join events as e using (event)
    left join lateness as late using (event, listener)
    where abs(m.minutes_apart) <= e.tolerance_minutes and (late.listener is null or late.accepted is not null)
    -- Where both calls are activators', the line is for the one that was heard.
    qualify row_number() over (
        partition by m.id
        order by m.both_guessed, m.swapped, abs(m.minutes_apart), abs(date_diff('minute', h.time, m.time)),
            m.time, m.band, m.mode, m.station, m.other
    ) = 1
),

-- A word from a comment may be anything, so unless a log confirms it, it is kept only if it is a station of the event.
guessed_stations as (
    select h.id, min(s.station) as station
    from heard_lines as h
    join stations as s on s.event = h.event and list_contains(h.guesses, s.station)
    group by h.id
),

without_guesses as (
    select
        h.* replace (
            if(list_contains(h.guesses, h.first), g.station, h.first) as first,
            if(list_contains(h.guesses, h.second) or h.second is null, g.station, h.second) as second
        )
    from heard_lines as h
    left join guessed_stations as g using (id)
),

lines as (
    select
        h.id, h.event, h.listener, coalesce(m.mode, h.mode) as mode, h.file, h.line, h.shift, m.station_signed,
        m.id is not null as confirmed,
        late.listener is not null and late.accepted is null as late,
        late.accepted as late_accepted,
        coalesce(m.station, s1.station, s2.station, h.first, h.second) as station,
        coalesce(m.other, if(coalesce(s1.station, s2.station, h.first, h.second) = h.first, h.second, h.first)) as other,
        coalesce(m.time, h.time) as time,
        case when m.id is null then h.band else m.band end as band,
        coalesce(m.mode_group, h.mode_group) as mode_group,
        coalesce(m.has_reports, true) as has_reports,
        m.talkgroup,
        coalesce(m.relayed, false) as relayed,
        coalesce(m.satellite, false) as satellite,
        m.operator, m.reference,
        coalesce(m.networked, h.band is null) as networked,
        coalesce(s1.station, s2.station, k.station) is not null as listed
    from without_guesses as h
    left join confirmed as m using (id)
    left join stations as s1 on s1.event = h.event and s1.station = h.first
    left join stations as s2 on s2.event = h.event and s2.station = h.second
    left join known_stations as k on k.event = h.event and k.station = h.first
    left join lateness as late on late.event = h.event and late.listener = h.listener
    where h.published or m.id is not null
),

decisions as (
    select
        h.id,
        min(c.correction) filter (
            c.kind = 'accept' and c.starts is not null and h.listed and not h.confirmed
        ) as line_accepted,
        min(c.correction) filter (c.kind = 'strike') as strike
    from lines as h
    join corrections as c
        on c.event = h.event and coalesce(c.callsign = h.listener, c.kind = 'strike')
        and picks(c, h.station, h.time, h.band, h.mode)
    group by h.id
)

select
    h.event, h.station, h.station_signed, h.listener, h.other, h.time, h.band, h.mode, h.mode_group,
    h.has_reports, h.talkgroup, h.relayed, h.networked, h.satellite, h.operator, h.reference, h.file, h.line,
    case
        when d.strike is not null then 'struck'
        when h.late then 'late'
        when not h.confirmed and d.line_accepted is null then 'not_in_log'
    end as refusal,
    list_filter([h.shift, h.late_accepted, d.line_accepted, d.strike], lambda number: number is not null) as corrections
from lines as h
left join decisions as d using (id)
