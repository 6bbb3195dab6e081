-- One row: someone who is ranked in one of an event's awards.
select event, award, ranking, rank, callsign, country, number_text(points) as points, contacts
from public_award_results
order by rank, if(public_award_results.points = 0, -contacts, 0), callsign
