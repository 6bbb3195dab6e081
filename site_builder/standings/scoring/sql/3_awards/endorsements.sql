-- One row: an endorsement of a holder. Either the contacts with one band, year or other `value` alone would earn the
-- award, or a further `step` has been reached: then `value` is step, and the endorsement is that total.
-- Only the highest hundred steps are kept.
with stepping as (
    select
        p.event, p.award, p.callsign, p.kind, p.completed_at, p.multiplier, a.step,
        if(operates(p.kind), p.contacts_wanted, p.points_wanted) as base,
        cast(floor(round((if(operates(p.kind), p.contacts, p.points) - base) / a.step, 9)) as bigint) as steps
    from progress as p
    join awards as a using (event, award)
    semi join earned using (event, award, callsign, kind)
    where a.step is not null and p.completed_at is not null
),

running as (
    select
        c.event, c.award, c.callsign, c.kind, c.time,
        sum(if(operates(c.kind), 1, c.points)) over so_far * if(s.multiplier is null, 1, count(m.id) over so_far) as total
    from award_contacts as c
    join stepping as s using (event, award, callsign, kind)
    left join award_multipliers as m on m.id = c.id and m.award = c.award
    window so_far as (partition by c.candidate order by c.time)
)

select c.event, c.whole_award as award, c.callsign, c.kind, c.endorsement, p.completed_at, c.value
from endorsing.progress as p
join endorsing.candidates as c using (event, award, callsign, kind)
where p.completed_at is not null

union all

select s.event, s.award, s.callsign, s.kind, number_text(cast(s.total as decimal(38, 9))), greatest(s.completed_at, r.time), 'step'
from (select *, base + step * unnest(range(greatest(steps - 99, 1), steps + 1)) as total from stepping) as s
asof join (select event, award, callsign, kind, total, min(time) as time from running group by all) as r
    on r.event = s.event and r.award = s.award and r.callsign = s.callsign and r.kind = s.kind and s.total <= r.total
