-- One row: a record of an activator's log under its right station and time, published or not.
with shifted as (
    select
        r.event, r.file, r.line, p.station, p.listed, r.callsign, r.signed,
        cast(r.time as timestamp) + to_minutes(p.minutes) as time,
        r.band, r.mode, r.mode_group, r.has_report_sent, r.has_report_received, r.talkgroup, r.relayed, r.networked,
        p.credit, p.shift
    from records as r
    join log_stations as p on p.event = r.event and p.file = r.file and p.logged is not distinct from r.station
)

select
    r.event, r.file, r.line, r.station, r.listed, r.callsign, r.signed, r.time, r.band, r.mode, r.mode_group,
    r.has_report_sent, r.has_report_received, r.talkgroup, r.relayed, r.networked, r.credit, r.shift,
    coalesce(c.in_period, false) as in_period, c.day is not null as published
from shifted as r
left join time_slices as c on covers(c, r.event, r.time)
