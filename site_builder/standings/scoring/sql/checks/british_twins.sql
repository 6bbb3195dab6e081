-- One row: two British callsigns that differ only in the letter of the region, and where the rarer is first logged.
with british as (
    select
        event, callsign, regexp_replace(callsign, '^([GM2])[A-Z]?', '\1') as stem,
        count(*) as times, min({'file': file, 'line': line}) as place
    from logged_contacts
    -- GB is for special stations.
    where regexp_full_match(callsign, '(?:G[AC-Z]?|M[AC-Z]?|2[A-Z])[0-9][A-Z]{2,3}') and not struck and file is not null
    group by event, callsign
)

select a.event, a.place.file as file, a.place.line as line, a.callsign, b.callsign as other
from british as a
join british as b using (event, stem)
where (a.times, -length(a.callsign), a.callsign) < (b.times, -length(b.callsign), b.callsign)
order by all
