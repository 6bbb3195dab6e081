-- One row: a published contact of a hunter or a listener, with its points or the reason for none.
-- `id` runs by event, callsign, kind and time; `repeat_of` is the id of the contact that counted instead.
-- `other` is the second call of a listener's line. `corrections` numbers the organiser's changes, or is null or empty.
-- `station_signed` is the station's call as its log gives it, if it does. `claimed` means that the hunter's own
-- log is its only source. `operator` is the station, unless a rule goes by operators and the log names one.
-- `reference` is where the station was. `station_group` is set only if a rule counts groups.
select
    c.id, c.event, c.callsign, c.kind, c.signed, c.station, c.other, c.time, c.day, c.band, c.mode, c.mode_group,
    c.talkgroup, c.status,
    cast(case when c.status = 'counted' then coalesce(cap.points, c.value + coalesce(b.bonus, 0)) else 0 end as points)
        as points,
    case when c.status = 'repeat' then c.earlier end as repeat_of,
    b.bonus,
    cap.id is not null as capped,
    c.points_row, c.corrections, c.file, c.line, c.station_signed, c.claimed,
    coalesce(c.operator, c.station) as operator, c.reference, c.station_group
from contacts_with_status as c
left join bonuses as b using (id)
left join capped_contacts as cap using (id)
