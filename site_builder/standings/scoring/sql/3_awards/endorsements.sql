-- One row: a band, a mode or a mode group whose contacts alone would earn the holder the award.
select c.event, c.whole_award as award, c.callsign, c.kind, c.endorsement, p.completed_at
from endorsing.progress as p
join endorsing.candidates as c using (event, award, callsign, kind)
where p.completed_at is not null
