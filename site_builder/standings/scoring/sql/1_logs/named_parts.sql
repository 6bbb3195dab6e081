-- One row: a part of a log, and a credit or a shift that applies to it because of its `log` key.
with named as (
    select distinct p.log, p.logged, c.event, c.correction, c.kind
    from log_parts as p
    join named_logs as c on c.event = p.event and c.file = p.file and c.upload is not distinct from p.upload
),

sizes as (
    select log, logged, sum(records) as records, bool_or(upload is null) as by_hand from log_parts group by all
),

credited_records as (
    select p.log, r.event, r.station, r.callsign, r.time, r.ends, r.band, r.mode_path
    from records as r
    join log_parts as p on in_part(p, r)
    where p.log in (select log from named where kind = 'credit')
),

-- The same log under another name needs the same credit, or its contacts would count for two stations.
shared as (
    select n.log as original, p.log, p.logged, count(distinct (r.callsign, r.time)) as shared
    from records as r
    join credited_records as n
        on n.event = r.event and n.station is not distinct from r.station and n.callsign = r.callsign
        and (r.time in (n.time, n.ends) or r.ends = n.time)
        and bands_agree(n.band, r.band) and modes_agree(coalesce(n.mode_path, ''), coalesce(r.mode_path, ''))
    join log_parts as p on in_part(p, r)
    group by all
),

applying as (
    select log, logged, correction from named

    union

    select s.log, s.logged, n.correction
    from shared as s
    join named as n on n.log = s.original and n.logged is not distinct from s.logged and n.kind = 'credit'
    join sizes as own on own.log = s.log and own.logged is not distinct from s.logged
    join sizes as original on original.log = s.original and original.logged is not distinct from s.logged
    left join known_stations as listed on listed.event = n.event and listed.station = n.logged
    anti join named as other on other.log = s.log and other.kind = 'credit'
    -- A file that the organiser has put there follows only if it is little more than a copy.
    where 2 * s.shared > if(own.by_hand, own.records, least(own.records, original.records))
        -- Two stations that shared a microphone may put the same log there twice, and have one of the files credited.
        and (not own.by_hand or listed.station is null)
)

select p.part, a.correction
from log_parts as p
join applying as a on a.log = p.log and a.logged is not distinct from p.logged
