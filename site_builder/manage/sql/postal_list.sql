-- One row: a diploma to post. One holder's stand together, since they share an envelope.
with countries as (
    select callsign, min(country) as country from public_results where event = $event group by all
)

select d.callsign, coalesce(c.country, '') as country, d.award, d.number, d.issued_on
from public_diplomas as d
left join countries as c using (callsign)
where d.event = $event and d.status = 'issued' and not d.draft
order by d.callsign, d.position
