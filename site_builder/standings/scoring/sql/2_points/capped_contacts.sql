-- One row: a counted contact that takes a station past its cap, with the points that are left for it.
with running as (
    select
        c.id, caps.points as cap,
        c.value + coalesce(b.bonus, 0) as uncapped,
        sum(uncapped) over (partition by c.event, c.callsign, c.kind, c.station order by c.id) as so_far
    from contacts_with_status as c
    join caps on caps.event = c.event and caps.station = c.station and caps.region is not distinct from c.region
    left join bonuses as b on b.id = c.id
    where c.status = 'counted'
)

select id, cast(greatest(cap - (so_far - uncapped), 0) as points) as points
from running
where so_far > cap
