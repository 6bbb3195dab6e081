-- One row: the records of one file for one station of the event, or for one listener or hunter.
-- `file` is a key, which may hold a name: only censor.py makes it fit to be shown.
select
    l.event, l.file, l.kind, l.station, l.in_period,
    t.day as last_day,
    case when shows_times(l.event) then l.last_time end as last_time
from logs as l
left join time_slices as t on covers(t, l.event, l.last_time)
where l.listed and (l.kind = 'activator' or is_shown(l.station))
