-- One row: an award whose conditions a callsign meets. `replaced` means that it also has a higher one.
-- `place` is set for awards to the top places, which nobody earns before the results are final.
-- `granted` is the number of the correction that gives the award to someone who would not have it otherwise.
-- If they do not meet its conditions, their `kind` is `guest`, which has no points and no place.
with placed as (
    select
        p.event, p.award, p.callsign, p.kind, p.completed_at, a.top, a.replaces, e.has_places,
        case when a.top is not null then rank() over (
            partition by p.event, p.award, p.ranking
            order by case when operates(p.kind) then p.contacts else p.points end desc
        ) end as place
    from progress as p
    join awards as a using (event, award)
    join events as e using (event)
    where p.completed_at is not null
),

by_contacts as (
    select event, award, callsign, kind, completed_at, place, replaces
    from placed
    where top is null or (has_places and place <= top)
    -- Someone who both hunts and listens under one callsign gets one diploma.
    qualify row_number() over (partition by event, award, callsign order by kind) = 1
),

grants as (
    select
        c.event, c.award, c.callsign, 'guest' as kind, least(e.now, e.ends) as completed_at,
        a.replaces, min(c.correction) as granted
    from corrections as c
    join awards as a using (event, award)
    join events as e using (event)
    where c.kind = 'grant' and (a.top is null or e.has_places)
    group by c.event, c.award, c.callsign, e.now, e.ends, a.replaces
),

holders as (
    select
        event, award, callsign, coalesce(h.kind, g.kind) as kind, coalesce(h.completed_at, g.completed_at) as completed_at,
        h.place, coalesce(h.replaces, g.replaces) as replaces, g.granted, h.kind is not null as by_contacts
    from by_contacts as h
    full join grants as g using (event, award, callsign)
),

replaced as (
    select distinct event, callsign, unnest(replaces) as award from holders
)

select
    h.event, h.award, h.callsign, h.kind, h.completed_at, h.place, r.award is not null and h.granted is null as replaced,
    case when not h.by_contacts or r.award is not null then h.granted end as granted
from holders as h
left join replaced as r using (event, award, callsign)
