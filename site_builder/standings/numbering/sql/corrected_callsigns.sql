-- One row: a callsign of the event that is corrected to another. It is `whole` if the other is the same person:
-- the wrong callsign has no contact left, or fewer than the organiser has passed on.
with moved as (
    select unnest(corrections) as correction from contacts where event = $event and corrections is not null
),

pairs as (
    select c.callsign as logged, c.new_callsign as correct, count(m.correction) as moved
    from corrections as c
    left join moved as m using (correction)
    where c.event = $event and c.kind = 'callsign'
    group by all
    union all
    select logged, correct, 0 from resent_calls where event = $event
),

remaining as (
    select callsign as logged, count(*) as contacts from contacts where event = $event group by all
)

select p.logged, p.correct, r.contacts is null or p.moved > r.contacts as whole
from pairs as p
left join remaining as r using (logged)
order by p.logged, p.moved desc, p.correct
