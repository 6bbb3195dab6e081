-- One row: two contacts of one station and hunter in one minute, which no log holds both of.
with contacts_of_copies as (
    select contact, list(log) as logs from copies where addition is null group by contact
),

standing as (
    select c.contact, c.event, c.station, c.callsign, c.time, c.band, c.mode, c.file, c.line, l.logs
    from merged_contacts as c
    join contacts_of_copies as l using (contact)
    where not c.struck and not c.void and c.in_period and c.file is not null
)

select
    b.event, b.file, b.line, concat_ws(' ', b.band, b.mode) as here,
    a.file as other_file, a.line as other_line, concat_ws(' ', a.band, a.mode) as there
from standing as a
join standing as b using (event, station, callsign, time)
where (a.file, a.line, a.contact) < (b.file, b.line, b.contact) and not list_has_any(a.logs, b.logs)
order by b.file, b.line, a.file, a.line
