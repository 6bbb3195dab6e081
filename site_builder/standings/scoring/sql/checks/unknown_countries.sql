-- One row: a hunter or a listener whose country is not known and who has been given no region.
select r.callsign, first(c.file order by c.id) as file, first(c.line order by c.id) as line, r.event
from results as r
join contacts as c using (event, callsign, kind)
where r.region is null and r.country is null and c.file is not null and c.status not in ('struck', 'disqualified')
group by r.event, r.callsign
