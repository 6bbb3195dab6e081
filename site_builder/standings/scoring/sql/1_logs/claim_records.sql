-- One row: a record of a hunter's own log that names a station of the event, at its right time, published or not.
with shifted as (
    select
        r.* replace (
            cast(r.time as timestamp) + to_minutes(coalesce(s.minutes, 0)) as time,
            cast(r.ends as timestamp) + to_minutes(coalesce(s.minutes, 0)) as ends,
            coalesce(r.mode_path, '') as mode_path
        ),
        dense_rank() over (order by r.event, coalesce(r.upload, r.file)) as log, s.shift
    from claims as r
    left join own_shifts as s
        on s.event = r.event and s.file = r.file and s.upload is not distinct from r.upload and s.owner = r.callsign
)

select r.*, coalesce(c.in_period, false) as in_period, c.day is not null as published
from shifted as r
left join time_slices as c on covers(c, r.event, r.time)
