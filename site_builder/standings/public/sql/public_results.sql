-- One row: a hunter or a listener in one event.
select
    event, callsign, kind, ranking, region, country, dxcc, rank, region_rank, points, contacts, disqualified,
    corrections, contact_points, multiplier
from results
where is_shown(callsign)
