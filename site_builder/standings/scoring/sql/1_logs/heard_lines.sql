-- One row: a line of a listener's log at its right time, published or not. Copies of a line are one.
-- `guesses` are the words that may be the other call. `first` or `second` may be among them.
with shifted as (
    select
        h.event, h.file, h.line, h.listener, h.band, h.mode, h.mode_group, coalesce(h.mode_path, '') as mode_path,
        h.first, h.second, coalesce(string_split(h.guesses, ' '), []) as guesses,
        cast(h.time as timestamp) + to_minutes(coalesce(s.minutes, 0)) as time, s.shift,
        cast(coalesce(h.ends, h.time) as timestamp) + to_minutes(coalesce(s.minutes, 0)) as ends
    from heard as h
    left join own_shifts as s on s.event = h.event and s.file = h.file and s.upload is not distinct from h.upload
),

merged as (
    select
        event, listener, time, band, mode_path, first, second,
        max(mode) as mode, max(mode_group) as mode_group, list_sort(list_distinct(flatten(list(guesses)))) as guesses,
        max(ends) as ends, min(shift) as shift, min({'file': file, 'line': line}) as first_copy
    from shifted
    group by all
),

most_exact as (
    select h.*
    from merged as h
    anti join merged as o
        on o.event = h.event and o.listener = h.listener and o.time = h.time
        and (h.band is null or h.band = o.band) and starts_with(o.mode_path, h.mode_path)
        and if(h.second is null, h.first in (o.first, o.second), h.first = o.first and h.second = o.second)
        and list_has_all(list_append(o.guesses, o.second), h.guesses)
        and (h.band, h.mode_path, h.second) is distinct from (o.band, o.mode_path, o.second)
)

select
    row_number() over (order by h.event, h.listener, h.time, h.band, h.mode_path, h.first, h.second) as id,
    h.event, h.listener, h.time, h.band, coalesce(v.mode, h.mode) as mode, h.mode_group, h.mode_path,
    h.first, h.second, h.guesses, h.shift, h.first_copy.file as file, h.first_copy.line as line,
    coalesce(c.in_period, false) as in_period, c.day is not null as published, h.ends
from most_exact as h
left join vague_modes as v on v.event = h.event and v.mode_path = h.mode_path
left join time_slices as c on covers(c, h.event, h.time)
