-- One row: a candidate of an award with needs: how many are `missing`, and when the last of the others was met.
-- It is not `is_open` if a need is closed to the candidate's region.
with recursive parts as (
    select n.event, n.award, n.callsign, n.kind, n.need, t.path, t.at_least, n.met_at
    from need_progress as n
    join candidates as p using (event, award, callsign, kind)
    left join need_targets as t
        on t.event = n.event and t.award = n.award and t.need = n.need and t.option = n.option
        and t.region is not distinct from p.region

    union all

    -- Each round goes up one list of `any`.
    select event, award, callsign, kind, need, path[:-2], at_least[:-2], list_sort(list(met_at), 'asc', 'nulls last')[at_least[-1]]
    from parts
    where len(path) > 0
    group by event, award, callsign, kind, need, path[:-2], at_least
),

each_need as (
    select event, award, callsign, kind, need, min(met_at) filter (path = []) as met_at, count(path) > 0 as is_open
    from parts
    group by all
)

select
    event, award, callsign, kind,
    count(*) filter (met_at is null) as missing, max(met_at) as met_at, bool_and(is_open) as is_open
from each_need
group by all
