-- At most one row: the claimed contacts with a station that is no activator.
select count(*) as contacts, count(distinct callsign) as hunters
from claimed_contacts
anti join stations using (event, station)
where event = $event and station = $call and claimed
having count(*) > 0
