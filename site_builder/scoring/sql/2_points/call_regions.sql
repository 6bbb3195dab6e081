-- One row: a callsign, as signed or at home, or a listener's identifier, with its country and region.
select c.call, c.kind, c.country, c.dxcc, c.continent, arg_min(r.region, r.position) as region
from countries as c
left join regions as r
    on list_contains(r.dxcc, c.dxcc) or list_contains(r.continents, c.continent) or len(r.dxcc) + len(r.continents) = 0
group by all
