-- One row: how far a candidate is with one award. `completed_at` is the time of the contact that met its last
-- condition. `points` and `contacts` are those that count toward this award. In an event with a multiplier,
-- `points` is `contact_points` times `multiplier`.
-- `fewest_contacts` and `most_contacts` say how many more contacts earn the award, and are null if that is not known.
-- For a hunter in a running event they go by what is still open; for others they are set if only contacts are missing.
with counted as materialized (
    select c.candidate, c.time, c.points, m.id as step
    from award_contacts as c
    left join award_multipliers as m on m.id = c.id and m.award = c.award
),

sums as (
    select candidate, sum(points) as points, count(*) as contacts, count(step) as steps
    from counted
    group by candidate
),

totals as (
    select
        p.*, e.multiplier is not null and not operates(p.kind) as is_multiplied,
        coalesce(s.points, 0) as contact_points, coalesce(s.contacts, 0) as contacts,
        case when is_multiplied then coalesce(s.steps, 0) end as times,
        contact_points * coalesce(times, 1) as points
    from candidates as p
    join events as e using (event)
    left join sums as s using (candidate)
),

-- Totals never fall, so only those who have enough now can have had enough at some time.
running as (
    select
        c.candidate, c.time,
        sum(c.points) over so_far * if(t.is_multiplied, count(c.step) over so_far, 1) >= t.points_wanted
            and count(*) over so_far >= t.contacts_wanted as enough
    from counted as c
    join (from totals where points >= points_wanted and contacts >= contacts_wanted) as t using (candidate)
    window so_far as (partition by c.candidate order by c.time rows unbounded preceding)
),

enough as (
    select candidate, min(time) as time from running where enough group by candidate
)

select
    p.event, p.award, p.callsign, p.kind, p.ranking, p.points, p.points_wanted,
    greatest(p.points_wanted - p.points, 0) as points_missing,
    p.contacts, p.contacts_wanted,
    coalesce(n.missing, 0) as needs_missing,
    case when points_missing = 0 and needs_missing = 0 and p.contacts < p.contacts_wanted
        then p.contacts_wanted - p.contacts end as fewest_contacts,
    fewest_contacts as most_contacts,
    case when t.time is not null and needs_missing = 0 then greatest(t.time, n.met_at) end as completed_at,
    p.contact_points, p.times as multiplier
from totals as p
left join enough as t using (candidate)
left join needs_met as n using (event, award, callsign, kind)
where coalesce(n.is_open, true)
