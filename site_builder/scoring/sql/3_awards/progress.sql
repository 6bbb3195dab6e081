-- One row: how far a candidate is with one award. `completed_at` is the time of the contact that met its last
-- condition. `points` and `contacts` are those that count toward this award. In an event with a multiplier,
-- `points` is `contact_points` times `multiplier`.
-- `fewest_contacts` and `most_contacts` say how many more the missing points take, going by what contacts have given
-- others of the region; both are null if nothing is missing, nobody has scored or there is a multiplier.
with running as (
    select
        c.event, c.award, c.callsign, c.kind, c.time, c.points, m.id as step,
        sum(c.points) over so_far * if(e.multiplier is null, 1, count(m.id) over so_far) >= c.points_wanted
            and count(*) over so_far >= c.contacts_wanted as enough
    from award_contacts as c
    join events as e on e.event = c.event
    left join award_multipliers as m on m.id = c.id and m.award = c.award
    window so_far as (partition by c.event, c.award, c.callsign, c.kind order by c.time)
),

totals as (
    select
        event, award, callsign, kind,
        sum(points) as points, count(*) as contacts, count(step) as steps, min(time) filter (enough) as enough_at
    from running
    group by all
),

each_need as (
    select event, award, callsign, kind, need, min(met_at) as met_at, bool_or(wanted is not null) as is_open
    from need_progress
    group by all
),

all_needs as (
    select
        event, award, callsign, kind,
        count(*) filter (met_at is null) as missing, max(met_at) as met_at, bool_and(is_open) as is_open
    from each_need
    group by all
),

usual_points as (
    select event, award, region, min(points) as least, max(points) as most
    from award_contacts
    where points > 0 and not capped and event in (select event from events where multiplier is null)
    group by all
)

select
    p.event, p.award, p.callsign, p.kind, p.ranking,
    coalesce(t.points * if(e.multiplier is null, 1, t.steps), 0) as points,
    p.points_wanted,
    greatest(p.points_wanted - coalesce(t.points * if(e.multiplier is null, 1, t.steps), 0), 0) as points_missing,
    coalesce(t.contacts, 0) as contacts,
    p.contacts_wanted,
    coalesce(n.missing, 0) as needs_missing,
    cast(ceil(round(nullif(points_missing, 0) / u.most, 9)) as bigint) as fewest_contacts,
    cast(ceil(round(nullif(points_missing, 0) / u.least, 9)) as bigint) as most_contacts,
    case when t.enough_at is not null and needs_missing = 0 then greatest(t.enough_at, n.met_at) end as completed_at,
    coalesce(t.points, 0) as contact_points,
    case when e.multiplier is not null and p.kind != 'activator' then coalesce(t.steps, 0) end as multiplier
from candidates as p
join events as e using (event)
left join totals as t using (event, award, callsign, kind)
left join all_needs as n using (event, award, callsign, kind)
left join usual_points as u on u.event = p.event and u.award = p.award and u.region is not distinct from p.region
where coalesce(n.is_open, true)
