-- One row: a log whose clock seems to be whole hours off, by one kind of evidence. `hours` would fix it.
with among_activators as (
    select c.event, c.file, c.line, c.station, c.callsign, c.time, c.band, c.mode
    from logged_contacts as c
    join stations as s on s.event = c.event and s.station = c.callsign
),

second_opinions as (
    -- Two activators who worked each other have both logged the time.
    select
        c.event, c.file, c.line, c.time, c.callsign as witness,
        date_diff('minute', c.time, other.time) as minutes_apart
    from among_activators as c
    join among_activators as other
        on other.event = c.event and other.station = c.callsign and other.callsign = c.station
        and other.band = c.band and other.mode = c.mode
    where c.station != c.callsign and c.file is not null

    union all

    select h.event, h.file, h.line, h.time, m.station, m.minutes_apart
    from heard_candidates as m
    join heard_lines as h using (id)
),

nearest as (
    select
        event, file, line, witness,
        cast(round(minutes_apart / 60) as integer) as hours,
        abs(minutes_apart - 60 * hours) <= 10 as on_the_hour
    from second_opinions
    where abs(minutes_apart) <= 14 * 60 + 10
    qualify row_number() over (
        partition by event, file, line, time order by abs(minutes_apart), minutes_apart, witness
    ) = 1
),

votes as (
    select event, file, hours, count(*) filter (on_the_hour) as votes, min(line) as line,
        sum(count(*)) over (partition by event, file) as total
    from nearest
    group by event, file, hours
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
    where hours != 0 and votes >= 2 and 2 * votes > total

    union all

    select event, file, line, hours, 'past_period', 2 from logs_past_period

    union all

    select event, file, line_ahead, cast(-ceil(date_diff('minute', now, last_time) / 60) as integer), 'future', 3
    from extents
    where last_time between now + interval 15 minutes and now + interval 3 hours
)

select event, file, line, hours, evidence
from evidence
qualify row_number() over (partition by event, file order by strength) = 1
