-- One row: a listener's line and a logged contact of the same two calls, band and mode, at any time.
with readings as (
    select id, event, time, band, mode, first as station, second as other, false as swapped from heard_lines
    union all
    select id, event, time, band, mode, second, first, true from heard_lines
)

select
    h.id, h.swapped, date_diff('minute', h.time, c.time) as minutes_apart,
    c.station, c.callsign as other, c.time, c.mode_group, c.has_reports, c.talkgroup, c.relayed, c.networked, c.band
from logged_contacts as c
join readings as h
    on c.event = h.event and c.station = h.station and c.callsign = h.other and c.mode is not distinct from h.mode
    -- Over a network each end has its own band, or none.
    and (c.band is not distinct from h.band or (c.networked and (c.band is null or h.band is null)))
where not c.struck and c.station != c.callsign
