-- One row: an operator whom the logs name, with the contacts made over all stations. Ranked by those.
-- Only stations that an award for operators takes in are here, since this table is published.
with made as (
    select c.event, c.operator, count(*) as contacts, count(distinct c.callsign) as hunters,
        list_sort(list(distinct c.station)) as stations
    from activator_contacts as c
    semi join awards as a on a.event = c.event and a.holders = 'operators' and allows(a.stations, c.station)
    where c.operator is not null
    group by all
)

select
    m.event, m.operator, p.region, p.country, rank() over (partition by m.event order by m.contacts desc) as rank,
    m.contacts, m.hunters, m.stations
from made as m
join events as e using (event)
left join call_regions as p on p.call = m.operator and p.kind = 'hunter' and p.region_set = e.region_set
