-- One row: a part of a log, and a credit or a shift that applies to it because of its `log` key.
with named as (
    select p.part, c.event, c.correction, c.kind, p.file, p.upload, p.logged, p.records
    from log_parts as p
    join named_logs as c on c.event = p.event and c.file = p.file and c.upload is not distinct from p.upload
),

named_records as (
    select n.part, r.event, r.station, r.callsign, r.time, r.ends, r.band, r.mode_path
    from records as r
    join log_parts as n on in_part(n, r)
    where n.part in (select part from named)
),

-- The same log under another name needs the same correction, or its contacts would count twice.
shared as (
    select n.part as original, p.part, p.upload, p.records, count(distinct (r.callsign, r.time)) as shared
    from records as r
    join named_records as n
        on n.event = r.event and n.station is not distinct from r.station and n.callsign = r.callsign
        and (r.time in (n.time, n.ends) or r.ends = n.time)
        and bands_agree(n.band, r.band) and modes_agree(coalesce(n.mode_path, ''), coalesce(r.mode_path, ''))
    join log_parts as p on in_part(p, r)
    group by all
)

select part, correction from named

union

select s.part, n.correction
from shared as s
join named as n on n.part = s.original
left join known_stations as listed on listed.event = n.event and listed.station = n.logged
anti join named as own on own.part = s.part and own.kind = n.kind
-- A file that the organiser has put there follows only if it is little more than a copy.
where 2 * s.shared > if(s.upload is null, s.records, least(s.records, n.records))
    -- Two stations that shared a microphone may put the same log there twice, and have one of the files credited.
    and (n.kind = 'shift' or s.upload is not null or listed.station is null)
