-- One row: an award whose conditions a callsign meets. `replaced` means that it also has a higher one.
-- `place` is set for awards to the top places, which nobody earns before the event has ended.
with placed as (
    select
        p.event, p.award, p.callsign, p.kind, p.completed_at, a.top, a.replaces, e.now >= e.ends as finished,
        case when a.top is not null then rank() over (
            partition by p.event, p.award, p.ranking
            order by case when p.kind = 'activator' then p.contacts else p.points end desc
        ) end as place
    from progress as p
    join awards as a using (event, award)
    join events as e using (event)
    where p.completed_at is not null
),

holders as (
    select event, award, callsign, kind, completed_at, place, replaces
    from placed
    where top is null or (finished and place <= top)
    -- Someone who both hunts and listens under one callsign gets one diploma.
    qualify row_number() over (partition by event, award, callsign order by kind) = 1
),

replaced as (
    select distinct event, callsign, unnest(replaces) as award from holders
)

select h.event, h.award, h.callsign, h.kind, h.completed_at, h.place, r.award is not null as replaced
from holders as h
left join replaced as r using (event, award, callsign)
