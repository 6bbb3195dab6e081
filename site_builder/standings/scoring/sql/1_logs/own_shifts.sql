-- One row: a listener's or a hunter's own log, and the shift that applies to it. One whose times have moved has none.
with own_logs as (
    select event, file, upload, listener as owner from heard
    union
    select event, file, upload, callsign from claims
)

select l.event, l.file, l.upload, l.owner, min(c.correction) as shift, arg_min(c.minutes, c.correction) as minutes
from own_logs as l
join corrections as c on c.event = l.event and c.kind = 'shift' and c.station = l.owner
left join named_logs as n
    on n.event = c.event and n.correction = c.correction and n.file = l.file and n.upload is not distinct from l.upload
anti join upload_names as m on m.event = l.event and m.upload = l.upload and m.moved
where c.log is null or n.file is not null
group by all
