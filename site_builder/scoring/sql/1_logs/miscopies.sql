-- One row: a logged contact whose callsign the organiser has corrected.
select
    r.event, r.station, r.callsign, r.time, r.band, r.mode,
    min(c.correction) as correction,
    arg_min(c.new_callsign, c.correction) as new_callsign,
    arg_min(c.new_signed, c.correction) as new_signed
from attributed_records as r
join corrections as c
    on c.event = r.event and c.kind = 'callsign' and c.callsign = r.callsign
    and picks(c, r.station, r.time, r.band, r.mode)
where r.listed and r.published
group by all
