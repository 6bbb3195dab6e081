-- One row: a log, and a credit or a shift whose `log` key names it.
-- An upload is known by the names that it was sent under. Only if none fits is it known by the file that holds it.
with sent as (
    select distinct c.event, c.correction, c.kind, u.file, u.upload
    from upload_names as u
    join corrections as c on c.event = u.event and c.log is not null and names_log(c.log_digest, u.name)
),

all_logs as (
    select event, file, upload from log_parts
    union
    select event, file, upload from heard
    union
    select event, file, upload from claims
)

select event, correction, kind, file, upload from sent

union

select c.event, c.correction, c.kind, l.file, l.upload
from all_logs as l
join corrections as c on c.event = l.event and c.log is not null and names_log(c.log, l.file)
anti join sent on sent.event = c.event and sent.correction = c.correction and sent.file = l.file
