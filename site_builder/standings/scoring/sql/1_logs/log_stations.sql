-- One row: the records of one log that name one station, with the credit and the shift that apply to them.
with applying as (
    select p.part, c.correction, c.kind, c.logged, c.station, c.minutes
    from log_parts as p
    join corrections as c on c.event = p.event and c.kind in ('credit', 'shift')
    left join named_parts as n on n.part = p.part and n.correction = c.correction
    left join (select distinct event, upload from upload_names where moved) as m
        on m.event = p.event and m.upload = p.upload and c.kind = 'shift'
    -- A later version whose times have already moved is not shifted.
    where (c.log is null or n.part is not null) and m.upload is null
),

credited as (
    select
        p.part, p.log, p.event, p.file, p.upload, p.logged, p.records,
        coalesce(arg_min(c.station, c.correction), p.logged) as station,
        min(c.correction) as credit
    from log_parts as p
    left join applying as c on c.part = p.part and c.kind = 'credit' and (c.logged is null or c.logged = p.logged)
    group by p.part, p.log, p.event, p.file, p.upload, p.logged, p.records
)

select
    p.log, p.event, p.file, p.upload, p.logged, p.records, p.station, p.credit,
    s.station is not null as listed,
    min(c.correction) as shift,
    coalesce(arg_min(c.minutes, c.correction), 0) as minutes
from credited as p
left join known_stations as s on s.event = p.event and s.station = p.station
left join applying as c on c.part = p.part and c.kind = 'shift' and c.station = p.station
group by all
