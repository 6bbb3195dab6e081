-- One row: how far one listener or hunter is with one award. `is_met`: its conditions are, but for a top place.
select
    p.event, p.award, p.points, p.points_wanted, p.points_missing,
    p.completed_at is not null as is_met, e.award is not null as is_earned
from progress as p
left join earned as e using (event, award, callsign)
where p.kind = $kind and p.callsign = $listener and not coalesce(e.replaced, false)
order by p.event, p.points_wanted, p.award
