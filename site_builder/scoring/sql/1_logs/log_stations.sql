-- One row: the records of one file that name one station, with the credit and the shift that apply to them.
with parts as (
    select distinct event, file, station as logged from records
),

credited as (
    select
        p.event, p.file, p.logged,
        coalesce(arg_min(c.station, c.correction), p.logged) as station,
        min(c.correction) as credit
    from parts as p
    left join corrections as c
        on c.event = p.event and c.kind = 'credit'
        and (c.logged is null or c.logged = p.logged) and names_log(c.log, p.file)
    group by p.event, p.file, p.logged
)

select
    p.event, p.file, p.logged, p.station, p.credit,
    s.station is not null as listed,
    min(c.correction) as shift,
    coalesce(arg_min(c.minutes, c.correction), 0) as minutes
from credited as p
left join stations as s on s.event = p.event and s.station = p.station
left join corrections as c
    on c.event = p.event and c.kind = 'shift' and c.station = p.station and names_log(c.log, p.file)
group by all
