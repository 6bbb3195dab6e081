-- The one row: the counts that decide the size of the site.
select
    count(distinct callsign) as callsigns,
    count(*) as results,
    (select count(*) from public_contacts) as contacts,
    (select count(*) from public_diplomas) as diplomas
from public_results
