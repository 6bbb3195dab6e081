-- One row: an award that a callsign has earned. `number` is null unless the ledger records it.
select e.event, e.award, e.callsign, d.number
from earned as e
left join diplomas as d on d.event = e.event and d.award = e.award and d.callsign = e.callsign and d.recorded
where d.number is not null or not e.replaced
order by e.event, e.award, d.number, e.callsign
