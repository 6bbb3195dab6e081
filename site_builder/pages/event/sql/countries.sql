-- One row: a country from which hunters or listeners took part in the event.
select country, count(*) as callsigns
from public_results
where event = $event and country is not null
group by country
order by callsigns desc, country
