-- One row: a station of an event. A hidden one stays listed, since the rules name it, but it has no page.
-- `last_time` is null where the event hides times; `last_day` is the event's day.
select
    a.event, a.station, a.listed_as, a.rank, a.contacts, a.hunters, a.bands, a.modes,
    t.day as last_day,
    case when shows_times(a.event) then a.last_time end as last_time,
    is_shown(a.station) as has_page
from activators as a
left join time_slices as t on covers(t, a.event, a.last_time)
