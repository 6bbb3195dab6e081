-- One row: a reference, an operator or a station's signed call that the event's logs have.
select distinct unnest([reference, operator, station_signed]) as value
from (from records where event = $event union all from claims where event = $event)
