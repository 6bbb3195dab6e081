-- Whoever only a log names has no points and no `ranking`, and stays only to have their contacts shown.
update results
set ranking = null, rank = null, region_rank = null, points = null, contact_points = null, contacts = 0
where event in (from given_events);

delete from results as r
using given_rows as g
where g.event = r.event and g.callsign = r.callsign and g.kind = r.kind;

-- Someone with several rows has their highest points and their best place. Where a ranking has no place at all, its
-- points give the order. A diploma for activators or operators is no reason to be in a ranking.
insert into results by name
with people as (
    select
        g.event, g.callsign, g.kind, max(g.points) as points, min(g.place) as place,
        case
            when bool_and(coalesce(a.holders in ('activators', 'operators'), false)) then null
            when g.kind = 'swl' then 'listeners'
            else 'hunters'
        end as ranking
    from given_rows as g
    left join awards as a using (event, award)
    group by g.event, g.callsign, g.kind
),

ranked as (
    select
        p.event, p.callsign, p.kind, p.ranking, c.region, c.country, c.dxcc, c.continent, p.points,
        count(p.place) over (partition by p.event, p.ranking) > 0 as places_given,
        case
            when p.ranking is null then null
            when places_given then p.place
            when p.points is not null then rank() over (partition by p.event, p.ranking order by p.points desc nulls last)
        end as rank
    from people as p
    join events as e using (event)
    left join call_regions as c on c.call = p.callsign and c.kind = p.kind and c.region_set = e.region_set
)

select
    * exclude (places_given), points as contact_points, 0 as contacts, false as disqualified,
    cast([] as integer[]) as corrections,
    -- Beside the organiser's own places, which may go by class, the site makes up no others.
    case when rank is not null and region is not null and not places_given
        then rank() over (partition by event, ranking, region order by rank nulls last)
    end as region_rank
from ranked;

insert into diplomas by name
select
    g.event, g.award, g.callsign, g.number as given_number,
    case when regexp_full_match(g.number, '[0-9]{1,9}') then cast(g.number as integer) end as number,
    row_number() over (partition by g.event, g.award order by g.position) as turn,
    case when a.holders in ('activators', 'operators') then 'activator' else g.kind end as kind,
    'issued' as status, coalesce(g.points, r.points) as points, 0 as contacts, r.rank, r.region,
    case when a.top is not null then g.place end as place, g.issued_on, true as recorded
from given_rows as g
join awards as a using (event, award)
join results as r using (event, callsign, kind);
