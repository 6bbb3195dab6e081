-- One row: how far a candidate is with one option of one need. Both count from 0: `needs[need].options[option]`.
-- `found` lists the stations, bands or other things that count so far, and `letters` those of a word, without jokers.
-- `wanted` is null where the option is closed to the candidate's region.
with steps as (
    select
        event, award, need, option, callsign, kind,
        count(*) as have,
        list_sort(list(item)) as found,
        list_sort(list(letter) filter (letter is not null)) as letters,
        list_sort(list(time)) as times
    from need_steps
    group by all
)

select
    p.event, p.award, p.callsign, p.kind, o.need, o.option,
    coalesce(s.have, 0) as have,
    t.wanted,
    coalesce(coalesce(s.have, 0) >= t.wanted, false) as met,
    case when t.wanted = 0 then timestamp '1900-01-01' else s.times[t.wanted] end as met_at,
    coalesce(s.found, []) as found,
    coalesce(s.letters, []) as letters,
    p.region
from candidates as p
join need_options as o using (event, award)
left join need_targets as t
    on t.event = o.event and t.award = o.award and t.need = o.need and t.option = o.option
    and t.region is not distinct from p.region
left join steps as s
    on s.event = o.event and s.award = o.award and s.need = o.need and s.option = o.option
    and s.callsign = p.callsign and s.kind = p.kind
