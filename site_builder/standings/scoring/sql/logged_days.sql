-- One row: a UTC day on which an event has a record of any log, or a contact that was added.
select distinct cast(time as date) as day
from (
    select event, cast(time as timestamp) as time from records
    union all
    select event, time from heard
    union all
    select event, time from claims
    union all
    select event, starts from corrections where kind = 'add'
)
where event = $event and day between $first and $last
