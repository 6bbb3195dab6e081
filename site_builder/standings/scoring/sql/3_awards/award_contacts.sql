-- One row: a contact that counts toward one award for one candidate.
with counted as (
    select
        id, event, callsign, kind, station, time, day, band, mode, mode_group, points, bonus, capped, operator,
        cast(null as text) as made_from
    from contacts
    where status = 'counted'

    union all

    select null, event, station, 'activator', callsign, time, null, band, mode, mode_group, 0, null, false, null, null
    from activator_contacts
    where event in (select event from awards where holders = 'activators')

    union all

    select null, event, operator, 'operator', callsign, time, null, band, mode, mode_group, 0, null, false, null, station
    from activator_contacts
    where event in (select event from awards where holders = 'operators')
)

select
    p.event, p.award, p.callsign, p.kind, p.region, p.points_wanted, p.contacts_wanted, p.candidate,
    c.id, c.station, c.time, c.day, c.band, c.mode, c.mode_group, c.points, c.bonus, c.capped, c.operator
from counted as c
join candidates as p using (event, callsign, kind)
join awards as a on a.event = p.event and a.award = p.award
where counts_toward(a, c) and (c.made_from is null or allows(a.stations, c.made_from))
