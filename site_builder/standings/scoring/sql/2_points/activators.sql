-- One row: an activator, with what it has logged in the period. Ranked by contacts.
with logged as (
    select
        event, station, count(*) as contacts, count(distinct callsign) as hunters,
        list_sort(list(distinct band) filter (band is not null)) as bands,
        list_sort(list(distinct mode) filter (mode is not null)) as modes,
        min(time) as first_time, max(time) as last_time
    from activator_contacts
    group by all
)

select
    s.event, s.station, s.listed_as, p.region, p.country,
    rank() over (partition by s.event order by coalesce(l.contacts, 0) desc) as rank,
    coalesce(l.contacts, 0) as contacts,
    coalesce(l.hunters, 0) as hunters,
    coalesce(l.bands, []) as bands,
    coalesce(l.modes, []) as modes,
    l.first_time, l.last_time
from stations as s
join events as e using (event)
left join logged as l using (event, station)
left join call_regions as p on p.call = s.listed_as and p.kind = 'hunter' and p.region_set = e.region_set
