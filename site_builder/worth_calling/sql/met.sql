-- One row: the days, the modes and the stations that an event has had so far.
select
    coalesce(list(distinct day), []) as days,
    coalesce(list(distinct mode) filter (shown_text(mode) is not null), []) as modes,
    list_concat(list(distinct station), (select list(station) from activators where event = $event)) as stations
from (select distinct day, mode, station from contacts where event = $event and status = 'counted')
