-- One row: a day, a band and a mode in which the event has a counted contact.
select c.day, c.band, c.mode, c.mode_group, m.path
from (select distinct day, band, mode, mode_group from contacts_with_status where event = $event and status = 'counted') as c
left join mode_paths as m on m.mode = c.mode
order by all
