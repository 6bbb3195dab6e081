-- One row: one of the best hunters of an event.
select event, rank, callsign, country, number_text(points) as points, contacts
from public_results
where ranking = 'hunters' and rank <= $most and (contacts > 0 or given)
qualify row_number() over (partition by event order by rank, if(public_results.points = 0, -contacts, 0), callsign) <= $most
order by event, rank, if(public_results.points = 0, -contacts, 0), callsign
