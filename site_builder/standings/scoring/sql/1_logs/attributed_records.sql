-- One row: a record of an activator's log under its right station and time, published or not.
with shifted as (
    select
        r.event, r.file, r.line, p.log, p.station, p.listed, r.callsign, r.signed,
        case when p.station = p.logged then r.station_signed end as station_signed,
        cast(r.time as timestamp) + to_minutes(coalesce(s.minutes, p.minutes)) as time,
        cast(r.ends as timestamp) + to_minutes(coalesce(s.minutes, p.minutes)) as ends,
        r.band, r.other_band, r.mode, r.mode_group, coalesce(r.mode_path, '') as mode_path,
        r.has_report_sent, r.has_report_received, r.talkgroup, r.relayed, r.networked, r.complete, r.claimed,
        r.satellite, r.operator, r.band_rx, r.submode, r.prop_mode, r.sat_name,
        p.credit, coalesce(s.shift, p.shift) as shift, r.reference
    from records as r
    join log_stations as p on in_part(p, r)
    left join shifted_copies as s
        on s.event = r.event and s.file = r.file and s.upload is not distinct from r.upload and s.line = r.line
        and s.callsign = r.callsign and s.time = r.time
)

select r.*, coalesce(c.in_period, false) as in_period, c.day is not null as published
from shifted as r
left join time_slices as c on covers(c, r.event, r.time)
