-- One row: an event that has any result, with the counts that decide its size.
select event, results, coalesce(contacts, 0) as contacts, coalesce(diplomas, 0) as diplomas
from (select event, count(*) as results from public_results group by event)
left join (select event, count(*) as contacts from public_contacts group by event) using (event)
left join (select event, count(*) as diplomas from public_diplomas group by event) using (event)
