-- One row: the event's contacts on one day, in one hour, on one band or in one mode. The other three are null.
select day, hour, band, mode, sum(contacts) as contacts
from public_activity
where event = $event
group by grouping sets (day, hour, band, mode)
order by contacts desc, mode
