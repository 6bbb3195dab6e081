-- One row: what a station gives a hunter of a running event in a period; see calling_offers. The row without a
-- station names the `state` in public_calling_offers that is for all other stations.
select
    s.event, s.callsign, s.period, s.station, s.state, coalesce(o.offer, '') as offer,
    case when shows_times(s.event) then s.not_before end as not_before
from calling_states as s
left join calling_offers as o using (state, station)
where is_shown(s.callsign)
