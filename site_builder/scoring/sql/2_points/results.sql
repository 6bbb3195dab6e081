-- One row: a hunter or a listener in one event. `ranking` is hunters, listeners or activators, each ranked apart.
-- The disqualified have no rank, and `region_rank` needs a region.
with totals as (
    select event, callsign, kind, sum(points) as points, count(*) filter (status = 'counted') as contacts
    from contacts
    group by all
)

select
    p.event, p.callsign, p.kind, p.ranking, p.region, p.country, p.dxcc, p.continent,
    case when not p.disqualified then rank() over overall end as rank,
    case when not p.disqualified and p.region is not null then rank() over regional end as region_rank,
    t.points, t.contacts, p.disqualified, p.corrections
from participants as p
join totals as t using (event, callsign, kind)
window
    overall as (partition by p.event, p.ranking order by t.points desc),
    regional as (partition by p.event, p.ranking, p.region order by t.points desc)
