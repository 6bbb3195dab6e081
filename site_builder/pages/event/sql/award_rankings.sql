-- One row: someone who is ranked in one of the event's awards.
select award, ranking, rank, callsign, country, number_text(points) as points, contacts
from public_award_results
where event = $event
order by rank, if(public_award_results.points = 0, -contacts, 0), callsign
