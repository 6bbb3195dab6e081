-- One row: a callsign, as signed or at home, or a listener's identifier, with its country and its region in one set.
with by_country as (
    select r.region_set, c.dxcc, c.continent, list(r.position) as positions
    from (select distinct dxcc, continent from countries where dxcc is not null) as c
    join regions as r on r.takes_the_rest or list_contains(r.dxcc, c.dxcc) or list_contains(r.continents, c.continent)
    group by all
),

by_call as (
    select
        r.region_set, c.country_set, c.call, c.kind, list(r.position) as positions,
        list(r.position) filter (regexp_full_match(c.place, r.left_out) and not list_contains(r.callsigns, c.home))
            as left_out
    from countries as c
    join (from regions where len(prefixes) + len(callsigns) > 0) as r
        on list_contains(r.callsigns, c.home) or regexp_full_match(c.place, concat_ws('|', r.taken_in, r.left_out, '-'))
    group by all
)

select s.region_set, c.call, c.kind, c.country, c.dxcc, c.continent, r.region
from countries as c
join (select distinct region_set, country_set from events) as s on s.country_set = c.country_set
left join by_country as a on a.region_set = s.region_set and a.dxcc = c.dxcc and a.continent = c.continent
left join by_call as b
    on b.region_set = s.region_set and b.country_set = c.country_set and b.call = c.call and b.kind = c.kind
left join regions as r on r.region_set = s.region_set and r.position = list_min([
    position for position in list_concat(a.positions, b.positions) if list_contains(b.left_out, position) is not true
])
