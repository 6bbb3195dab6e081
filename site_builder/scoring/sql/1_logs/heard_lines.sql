-- One row: a line of a listener's log at its right time, published or not. Copies of a line are one.
with shifted as (
    select
        h.event, h.file, h.line, h.listener, h.band, h.mode, h.mode_group, h.first, h.second,
        cast(h.time as timestamp) + to_minutes(coalesce(arg_min(c.minutes, c.correction), 0)) as time,
        min(c.correction) as shift
    from heard as h
    left join corrections as c
        on c.event = h.event and c.kind = 'shift' and c.station = h.listener and names_log(c.log, h.file)
    group by h.event, h.file, h.line, h.listener, h.band, h.mode, h.mode_group, h.first, h.second, h.time
),

merged as (
    select
        event, listener, time, band, mode, first, second,
        max(mode_group) as mode_group, min(shift) as shift, min({'file': file, 'line': line}) as first_copy
    from shifted
    group by all
)

select
    row_number() over (order by h.event, h.listener, h.time, h.band, h.mode, h.first, h.second) as id,
    h.event, h.listener, h.time, h.band, h.mode, h.mode_group, h.first, h.second, h.shift,
    h.first_copy.file as file, h.first_copy.line as line,
    coalesce(c.in_period, false) as in_period, c.day is not null as published
from merged as h
left join time_slices as c on covers(c, h.event, h.time)
