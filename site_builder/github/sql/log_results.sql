-- One row: a log of the event that could be read.
select
    file,
    coalesce(string_agg(distinct station, ', ' order by station), 'unknown') as stations,
    sum(records) as records,
    coalesce(sum(in_period) filter (listed), 0) as in_period
from logs
where event = $event
group by file
