-- One row: someone's place in an award that is limited to some modes or bands, by those contacts alone.
select a.event, a.award, a.callsign, a.ranking, a.rank, r.country, a.points, a.contacts
from award_results as a
left join results as r using (event, callsign, kind)
where is_shown(a.callsign)
