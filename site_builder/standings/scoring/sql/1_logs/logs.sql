-- One row: the records of one file for one station, listener or hunter. `kind` is activator, swl or hunter.
-- `station` is null where nothing names one, and the times are those of its first and last record in the period.
select
    event, file, 'activator' as kind, station, listed,
    count(*) as records, count(*) filter (in_period) as in_period,
    min(time) filter (in_period) as first_time, max(time) filter (in_period) as last_time
from attributed_records
group by all

union all

select
    event, file, 'swl', listener, true,
    count(*), count(*) filter (in_period), min(time) filter (in_period), max(time) filter (in_period)
from heard_lines
group by all

union all

select
    event, file, 'hunter', callsign, true,
    count(*), count(*) filter (in_period), min(time) filter (in_period), max(time) filter (in_period)
from claim_records
group by all
