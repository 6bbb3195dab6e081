-- One row: a hunter or a listener in one event. Results that are `given` may lack points and a rank, and have no
-- counted contacts. There, someone whom only a log names has no `ranking`.
select
    event, callsign, kind, ranking, region, country, dxcc, rank, region_rank, points, contacts, disqualified,
    corrections, contact_points, multiplier, event in (from given_events) as given, classes
from results
where is_shown(callsign)
