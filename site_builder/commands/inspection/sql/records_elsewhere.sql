-- One row: a record of the callsign that is not on its page.
select r.file, r.line, r.time, r.station, r.listed, r.published, m.new_signed, m.correction
from attributed_records as r
left join miscopies as m
    on m.event = r.event and m.station = r.station and m.callsign = r.callsign and m.time = r.time
    and m.band is not distinct from r.band and m.mode is not distinct from r.mode
where r.event = $event and r.callsign = $call and (not r.listed or not r.published or m.new_callsign != r.callsign)
order by r.time, r.file, r.line
