-- One row: a log with contacts that the same station has also logged some `hours` earlier, so that they count twice.
-- One of the two is in local time or, if they are `redated`, has a wrong date.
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
        a.event, a.station, a.file, a.line, a.callsign, a.time, b.file as other_file,
        date_diff('minute', b.time, a.time) as minutes_apart, 15 * round(minutes_apart / 15) as minutes,
        -- Files sort in the order of their arrival, and a sender hears only of the last.
        minutes_apart != 0 and minutes_apart % (24 * 60) = 0 and a.file > b.file as redated
    from standing as a
    join standing as b using (event, station, callsign)
    where (redated or (minutes between 30 and 14 * 60 and abs(minutes_apart - minutes) <= 2))
        and bands_agree(a.band, b.band) and modes_agree(a.mode_path, b.mode_path)
),

offsets as (
    select
        event, station, file, other_file, minutes, redated,
        count(distinct line) as copies, min(line) as line, min(time) as first_time
    from pairs
    group by all
    -- A daily net may be logged with one time for everyone.
    having count(distinct callsign) >= 3 and (not redated or count(distinct time) >= 3)
),

sizes as (
    select event, station, file, count(*) as contacts from standing group by all
)

select o.event, o.station, o.file, o.line, o.other_file, o.copies, o.minutes / 60 as hours, o.redated, o.first_time
from offsets as o
join sizes as own using (event, station, file)
join sizes as other on other.event = o.event and other.station = o.station and other.file = o.other_file
-- A few hunters may by chance come back after the same time. Two long logs may overlap only in part.
where o.copies * if(o.copies >= 10 and not o.redated, 5, 2)
    > least(own.contacts, other.contacts) / if(o.file = o.other_file, 2, 1)
qualify row_number() over (
    partition by o.event, if(o.redated, o.station, o.file) order by o.file desc, o.copies desc, o.minutes, o.other_file, o.station
) = 1
