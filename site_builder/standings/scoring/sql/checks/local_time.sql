-- One row: a log whose clock seems to be hours off, by one kind of evidence. `hours` would fix it.
with among_activators as (
    select c.event, c.file, c.line, c.station, c.callsign, c.time, c.band, c.mode
    from logged_contacts as c
    join stations as s on s.event = c.event and s.station = c.callsign
),

-- One row: a line of a listener's or a hunter's own log, and the station's nearest record of that contact.
outsiders as (
    select *
    from (
        select
            h.event, h.file, h.line, h.time, h.listener as owner, m.station, m.minutes_apart,
            m.file as station_file, m.line as station_line
        from heard_candidates as m
        join heard_lines as h using (id)

        union all

        select h.event, h.file, h.line, h.time, h.callsign, c.station, minutes_between(h, c), c.file, c.line
        from logged_contacts as c
        join claim_lines as h on c.event = h.event and c.station = h.station and c.callsign = h.callsign
        where bands_agree(c.band, h.band) and modes_agree(c.mode_path, h.mode_path)
    )
    qualify row_number() over (
        partition by event, file, line, time order by abs(minutes_apart), minutes_apart, station, station_file, station_line
    ) = 1
),

second_opinions as (
    -- Two activators who worked each other have both logged the time.
    select
        c.event, c.file, c.line, c.callsign as witness, other.file as witness_file, 'activator' as side,
        date_diff('minute', c.time, other.time) as minutes_apart
    from among_activators as c
    join among_activators as other
        on other.event = c.event and other.station = c.callsign and other.callsign = c.station
        and other.band = c.band and other.mode = c.mode
    where c.station != c.callsign and c.file is not null
    qualify row_number() over (
        partition by c.event, c.file, c.line, c.time order by abs(minutes_apart), minutes_apart, witness, witness_file
    ) = 1

    union all

    select event, file, line, station, station_file, 'outsider', minutes_apart from outsiders

    union all

    select event, station_file, station_line, owner, file, 'station', -minutes_apart
    from outsiders
    where station_file is not null
),

-- Some time zones are half an hour off the others.
offsets as (
    select *, round(minutes_apart / 30) / 2 as hours, abs(minutes_apart - 60 * hours) <= 10 and abs(hours) >= 1 as fits
    from second_opinions
    where abs(minutes_apart) <= 14 * 60 + 10
),

first_votes as (
    from offset_votes('offsets')
),

-- A listener who is off against several stations is no witness against any of them.
trusted as (
    select o.*
    from offsets as o
    anti join (from first_votes where side = 'outsider' and witnesses >= 2) as v
        on o.side = 'station' and v.event = o.event and v.file = o.witness_file
),

-- Between one station and one listener, the listener's clock is the likelier to be wrong.
outvoted as (
    from offset_votes('trusted') where side != 'station' or witnesses >= 2
),

votes as (
    select v.*
    from outvoted as v
    anti join (from outvoted where side != 'outsider') as s
        on v.side = 'outsider' and v.witnesses = 1 and s.event = v.event and s.file = v.witness_file
),

extents as (
    select
        r.event, r.file, e.starts, e.ends, e.now,
        min(r.time) as first_time, max(r.time) as last_time, count(*) as records,
        count(*) filter (r.time < e.starts or r.time >= e.ends) as outside,
        min(r.line) filter (r.time < e.starts or r.time >= e.ends) as line_outside,
        min(r.line) filter (r.time > e.now) as line_ahead
    from attributed_records as r
    join events as e using (event)
    where r.published and r.listed and r.shift is null
    group by all
),

logs_past_period as (
    select
        event, file, line_outside as line,
        cast(case
            when last_time >= ends then -(date_diff('minute', ends, last_time) // 60 + 1)
            else (date_diff('minute', first_time, starts) + 59) // 60
        end as integer) as hours
    from extents
    where outside >= 3 and 10 * outside >= records and abs(hours) <= 3
        and first_time + to_hours(hours) >= starts and last_time + to_hours(hours) < ends
),

evidence as (
    select event, file, line, hours, 'others' as evidence, 1 as strength
    from votes

    union all

    select event, file, line, hours, 'past_period', 2 from logs_past_period

    union all

    select event, file, line_ahead, cast(-ceil(date_diff('minute', now, last_time) / 60) as integer), 'future', 3
    from extents
    where last_time between now + interval 15 minutes and now + interval 3 hours
)

select event, file, line, hours, evidence
from evidence
qualify row_number() over (partition by event, file order by strength, line, hours) = 1
