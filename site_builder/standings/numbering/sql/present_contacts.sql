-- One row: a callsign and a minute, as logged, in one file or in any log of some stations or listeners.
with logged as (
    select file, station, callsign, time from records where event = $event
    union all
    select file, listener, unnest([first, second]), time from heard where event = $event
    union all
    select file, callsign, station, time from claims where event = $event
)

select distinct callsign, cast(time as timestamp) as time
from logged
where $anyone or file = $file or list_contains(cast($stations as text[]), station)
