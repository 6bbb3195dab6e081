-- One row: a published contact with its status and its value.
select
    c.id, c.event, c.callsign, c.kind, c.signed, c.station, c.other, c.time, c.day, c.band, c.mode, c.mode_group,
    c.talkgroup, c.file, c.line, c.corrections, c.region, c.points_row, c.value, r.earlier, c.station_signed,
    c.way, c.operator, c.claimed, coalesce(c.refusal, r.status, 'counted') as status,
    c.reference, c.station_group, c.signs_as, c.classes
from contacts_with_refusals as c
left join repeats as r using (id)
