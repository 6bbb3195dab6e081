-- One row: a correction that changes nothing.
with used as (
    select event, unnest(corrections) as correction from logged_contacts where corrections is not null
    union
    select event, unnest(corrections) from heard_contacts
    union
    select event, unnest(corrections) from claimed_contacts
    union
    select event, shift from claim_records
    union
    select event, unnest(corrections) from participants
    union
    select event, correction from miscopies
    union
    select event, unnest([credit, shift]) from log_stations
    union
    select c.event, c.correction
    from corrections as c
    join stations as s on s.event = c.event and s.station = c.callsign and c.kind = 'disqualify'
    union
    select c.event, c.correction
    from corrections as c
    join operators as o on o.event = c.event and o.operator = c.callsign and c.kind = 'disqualify'
    union
    -- The activator has since made the same correction.
    select c.event, c.correction
    from corrections as c
    join resent_calls as r on r.event = c.event and r.logged = c.callsign and r.correct = c.new_callsign
    where c.kind = 'callsign'
)

select c.event, c.correction
from corrections as c
anti join used using (event, correction)
where c.kind != 'grant'
