-- One row: a record whose callsign the organiser has corrected. A correction that picks one copy picks them all.
with suspects as (
    select r.event, r.station, r.callsign, r.log, r.time, r.ends, r.band, r.other_band, r.mode, r.mode_path
    from attributed_records as r
    semi join corrections as c on c.event = r.event and c.kind = 'callsign' and c.callsign = r.callsign
    where r.listed and r.published
),

copies_of_suspects as (
    select * from same_contacts('suspects')
),

suspect_contacts as (
    select
        r.contact, r.event, r.station, r.callsign, r.contact_time as time, r.contact_band as band,
        coalesce(v.mode, arg_max(r.mode, r.mode_path)) as mode,
        as_logged(r) as as_logged
    from copies_of_suspects as r
    left join vague_modes as v on v.event = r.event and v.mode_path = r.contact_path
    group by r.contact, r.event, r.station, r.callsign, r.contact_time, r.contact_band, v.mode
)

select
    r.event, r.station, r.callsign, r.time, r.band, r.mode,
    min(c.correction) as correction,
    arg_min(c.new_callsign, c.correction) as new_callsign,
    arg_min(c.new_signed, c.correction) as new_signed
from copies_of_suspects as r
join suspect_contacts as s using (contact)
join corrections as c on c.event = s.event and c.kind = 'callsign' and c.callsign = s.callsign and picks_contact(c, s)
group by all
