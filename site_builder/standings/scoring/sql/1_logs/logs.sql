-- One row: the records of one file for one station, listener or hunter. `kind` is activator, swl or hunter.
-- All the uploads in one owner's folder are one file here, in which a contact that came several times counts once.
-- `station` is null where nothing names one, and the times are those of its first and last record in the period.
-- `latest_time` is that of its last record, also outside the period.
with lines as (
    select event, file, 'activator' as kind, station, listed, callsign as worked, time, band, in_period
    from attributed_records
    union all
    select event, file, 'swl', listener, true, concat(first, ' ', second), time, band, in_period from heard_lines
    union all
    select event, file, 'hunter', callsign, true, station, time, band, in_period from claim_records
),

folders as (
    select file, regexp_extract(file, '(?i)^(.*/uploads(-[0-9]+)?/[^/]+)/([0-9]{4,}|online)-[0-9a-f]{12}\.adi$', 1) as folder
    from (select file from log_parts union select file from heard union select file from claims)
    where folder != ''
),

counted as (
    select event, file, kind, station, listed, time, in_period, 1 as records from lines anti join folders using (file)

    union all

    select event, folder, kind, station, listed, time, in_period, greatest(1, count(distinct band))
    from lines
    join folders using (file)
    group by event, folder, kind, station, listed, worked, time, in_period
)

select
    event, file, kind, station, listed,
    cast(sum(records) as bigint) as records, cast(coalesce(sum(records) filter (in_period), 0) as bigint) as in_period,
    min(time) filter (in_period) as first_time, max(time) filter (in_period) as last_time,
    max(time) as latest_time
from counted
group by all
