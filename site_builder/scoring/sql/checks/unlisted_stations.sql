-- One row: the contacts in or near the period that one file holds for a station the event does not list.
select event, file, station, list(line) as lines
from attributed_records
where published and not listed
group by all
