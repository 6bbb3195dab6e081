-- One row: an award that a callsign has earned. `number` is null unless the ledger records it.
-- A given diploma has its turn in the register in place of a number.
select e.event, e.award, e.callsign, d.number
from earned as e
left join diplomas as d on d.event = e.event and d.award = e.award and d.callsign = e.callsign and d.recorded
where d.number is not null or not e.replaced

union all

select event, award, callsign, turn from diplomas where turn is not null
order by event, award, number, callsign
