-- One row: a country from which hunters took part in an event.
select event, country, count(*) as callsigns
from public_results
where kind = 'hunter' and country is not null and ranking is not null
group by event, country
order by callsigns desc, country
