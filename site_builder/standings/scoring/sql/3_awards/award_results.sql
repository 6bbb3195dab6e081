-- One row: someone with a contact that counts toward an award that is limited to some modes or bands.
-- They are ranked by those contacts alone, and activators and operators by how many they made.
select
    p.event, p.award, p.callsign, p.kind, p.ranking, p.points, p.contacts,
    rank() over (
        partition by p.event, p.award, p.ranking
        order by case when operates(p.kind) then p.contacts else p.points end desc
    ) as rank
from progress as p
join awards as a using (event, award)
where p.contacts > 0 and (a.modes is not null or a.bands is not null)
