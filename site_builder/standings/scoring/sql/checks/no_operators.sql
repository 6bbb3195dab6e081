-- One row: an award for operators whose stations have logged contacts, none of which names an operator.
select a.event, a.award, a.position
from awards as a
join activator_contacts as c on c.event = a.event and allows(a.stations, c.station)
where a.holders = 'operators'
group by all
having count(c.operator) = 0
