-- One row: the contacts in or near the period that one file holds for a station the event does not list.
-- Those that have arrived since, under a station that it lists, are not among them.
with unlisted as (
    select event, file, line, log, station, callsign, time, band from attributed_records where published and not listed
),

arrived as (
    select u.log, u.line
    from attributed_records as r
    join unlisted as u on u.event = r.event and u.callsign = r.callsign and u.time = r.time
    where r.listed and r.log != u.log and bands_agree(r.band, u.band)
)

select event, file, station, list(line) as lines
from unlisted
anti join arrived using (log, line)
group by all
