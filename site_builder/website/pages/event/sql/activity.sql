-- One row: an event's contacts on one day, in one hour, on one band or in one mode. The other three are null.
select event, day, hour, band, mode, cast(sum(contacts) as bigint) as contacts
from public_activity
group by event, grouping sets (day, hour, band, mode)
order by contacts desc, mode
