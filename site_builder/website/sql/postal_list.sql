-- One row: a diploma to post. One holder's stand together, since they share an envelope.
with countries as (
    select event, callsign, min(country) as country from public_results group by all
)

select
    d.event, d.callsign, coalesce(c.country, '') as country, d.award,
    coalesce(d.given_number, cast(d.number as text), '') as number, d.issued_on
from public_diplomas as d
left join countries as c using (event, callsign)
where d.status = 'issued' and not d.draft
order by d.callsign, d.position, d.turn
