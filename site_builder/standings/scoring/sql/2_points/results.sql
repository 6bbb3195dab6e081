-- One row: a hunter or a listener in one event. `ranking` is hunters, listeners or activators, each ranked apart.
-- The disqualified have no rank, and `region_rank` needs a region.
-- In an event with a multiplier, `points` is `contact_points` times `multiplier`; in others that is null.
-- `classes` are those of the event's [classes] that the callsign is in, or null.
with sums as (
    select
        c.event, c.callsign, c.kind, sum(c.points) as contact_points,
        count(*) filter (c.status = 'counted') as contacts, count(m.id) as steps
    from contacts as c
    left join multipliers as m on m.id = c.id
    group by all
),

totals as (
    select
        s.*, case when e.multiplier is not null then s.steps end as times,
        s.contact_points * coalesce(times, 1) as points
    from sums as s
    join events as e using (event)
)

select
    p.event, p.callsign, p.kind, p.ranking, p.region, p.country, p.dxcc, p.continent,
    case when not p.disqualified then rank() over overall end as rank,
    case when not p.disqualified and p.region is not null then rank() over regional end as region_rank,
    t.points, t.contacts, p.disqualified, p.corrections, t.contact_points, t.times as multiplier, p.classes
from participants as p
join totals as t using (event, callsign, kind)
window
    overall as (partition by p.event, p.ranking order by t.points desc),
    regional as (partition by p.event, p.ranking, p.region order by t.points desc)
