-- One row: a station of an event. A hidden one stays listed, since the rules name it, but it has no page.
-- `last_time` is null where the event hides times; `last_day` is the event's day.
select
    a.event, a.station, a.listed_as, a.rank, a.contacts, a.hunters,
    list_filter(a.bands, lambda band: not list_contains(h.texts, band)) as bands,
    list_filter(a.modes, lambda mode: not list_contains(h.texts, mode)) as modes,
    t.day as last_day,
    case when shows_times(a.event) then a.last_time end as last_time,
    is_shown(a.station) and is_listed(a.event) as has_page,
    a.log_days, a.log_runs_past, u.day as log_last_day, case when shows_times(a.event) then a.log_until end as log_until
from activators as a
cross join (select coalesce(list(text), []) as texts from hidden_texts) as h
left join time_slices as t on covers(t, a.event, a.last_time)
left join time_slices as u on covers(u, a.event, a.log_until)
