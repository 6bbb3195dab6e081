-- One row: a callsign or a listener's identifier whose country is needed from one country file.
with calls as (
    select event, callsign as call, kind from all_contacts
    union all select event, signed, kind from all_contacts
    union all select event, listed_as, 'hunter' from stations
    union all select event, operator, 'hunter' from logged_contacts
    where operator is not null and event in (select event from awards where holders = 'operators')
)

select distinct c.call, c.kind, e.country_set
from calls as c
join events as e using (event)
where e.country_set = $country_set
