-- One row: a log with contacts that the same station has also logged some `hours` earlier, so that they count twice.
with with_several_logs as (
    select event, station from log_stations where listed group by all having count(distinct log) > 1
),

standing as (
    select event, station, file, line, callsign, time, band, mode_path
    from logged_contacts
    semi join with_several_logs using (event, station)
    where not struck and file is not null
),

-- Time zones differ by quarters of an hour, and programs by a minute or two in when they say that a contact was.
pairs as (
    select
        a.event, a.station, a.file, a.line, a.callsign, b.file as other_file,
        date_diff('minute', b.time, a.time) as minutes_apart, 15 * round(minutes_apart / 15) as minutes
    from standing as a
    join standing as b using (event, station, callsign)
    where minutes between 30 and 14 * 60 and abs(minutes_apart - minutes) <= 2
        and bands_agree(a.band, b.band) and modes_agree(a.mode_path, b.mode_path)
),

offsets as (
    select event, station, file, other_file, minutes, count(distinct line) as copies, min(line) as line
    from pairs
    group by all
    having count(distinct callsign) >= 3
),

sizes as (
    select event, station, file, count(*) as contacts from standing group by all
)

select o.event, o.file, o.line, o.other_file, o.copies, o.minutes / 60 as hours
from offsets as o
join sizes as own using (event, station, file)
join sizes as other on other.event = o.event and other.station = o.station and other.file = o.other_file
-- A few hunters may by chance come back after the same time. Two long logs may overlap only in part.
where o.copies * if(o.copies >= 10, 5, 2) > least(own.contacts, other.contacts) / if(o.file = o.other_file, 2, 1)
qualify row_number() over (partition by o.event, o.file order by o.copies desc, o.minutes, o.other_file, o.station) = 1
