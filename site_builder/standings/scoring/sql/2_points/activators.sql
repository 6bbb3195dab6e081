-- One row: an activator, with what it has logged in the period. Ranked by contacts.
-- `log_days` (in UTC) and `log_until` leave out the contacts that the organiser added.
with logged as (
    select
        event, station, count(*) as contacts, count(distinct callsign) as hunters,
        list_sort(list(distinct band) filter (band is not null)) as bands,
        list_sort(list(distinct mode) filter (mode is not null)) as modes,
        min(time) as first_time, max(time) as last_time
    from activator_contacts
    group by all
),

covered as (
    select event, station, list_sort(list(distinct cast(time as date))) as days, max(time) as until
    from logged_contacts
    where in_period and file is not null
    group by all
),

latest as (
    select event, station, max(time) as time
    from (
        select event, station, latest_time as time from logs where kind = 'activator'
        union all
        select p.event, p.station, c.time from cut_times as c join log_stations as p using (event, file, upload)
    )
    group by all
)

select
    s.event, s.station, s.listed_as, p.region, p.country,
    rank() over (partition by s.event order by coalesce(l.contacts, 0) desc) as rank,
    coalesce(l.contacts, 0) as contacts,
    coalesce(l.hunters, 0) as hunters,
    coalesce(l.bands, []) as bands,
    coalesce(l.modes, []) as modes,
    l.first_time, l.last_time,
    coalesce(c.days, []) as log_days, c.until as log_until, coalesce(z.time >= e.ends, false) as log_runs_past
from stations as s
join events as e using (event)
left join logged as l using (event, station)
left join covered as c using (event, station)
left join latest as z using (event, station)
left join call_regions as p on p.call = s.listed_as and p.kind = 'hunter' and p.region_set = e.region_set
