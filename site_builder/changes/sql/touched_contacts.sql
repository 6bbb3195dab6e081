-- One row: a correction, by its place in its event's list, with the number of contacts that it touches.
with touched as (
    select event, correction, count(*) as contacts
    from (select event, unnest(corrections) as correction from contacts)
    group by all

    union all

    -- A region or a disqualification holds for all of a hunter's contacts.
    select r.event, r.correction, count(*)
    from (select event, callsign, kind, unnest(corrections) as correction from results) as r
    join contacts using (event, callsign, kind)
    group by all
),

-- A shift or a credit may move a whole log out of the event.
moved as (
    select event, correction, sum(records) as records
    from (select event, records, unnest([credit, shift]) as correction from log_stations)
    group by all
)

select c.event, c.correction, cast(coalesce(max(t.contacts), max(m.records), 0) as bigint) as contacts
from corrections as c
left join touched as t using (event, correction)
left join moved as m using (event, correction)
group by all
order by all
