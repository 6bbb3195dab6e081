-- One row: a numbered diploma, `issued` or `withdrawn`. `position` is that of its award in event.toml.
select
    d.event, d.award, a.position, d.number, d.callsign, d.kind, d.status, d.points, d.contacts, d.rank, d.place,
    d.issued_on, is_draft(d.recorded) as draft
from diplomas as d
join awards as a using (event, award)
where is_shown(d.callsign)
