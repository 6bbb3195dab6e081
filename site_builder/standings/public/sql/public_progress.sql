-- One row: how far a callsign is with one award. `state` is `open` while a condition is not met; then `earned`,
-- `replaced` by a higher award, or `placed` if the award goes to the top places and the callsign holds none.
select
    p.event, p.award, a.position, p.callsign, p.kind,
    case
        when p.completed_at is null then 'open'
        when e.replaced then 'replaced'
        when e.award is not null then 'earned'
        else 'placed'
    end as state,
    p.points, p.points_wanted, p.points_missing, p.contacts, p.contacts_wanted, p.fewest_contacts, p.most_contacts
from progress as p
join awards as a using (event, award)
left join earned as e using (event, award, callsign)
where is_shown(p.callsign)
