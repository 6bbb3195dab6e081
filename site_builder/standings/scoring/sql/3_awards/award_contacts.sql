-- One row: a contact that counts toward one award for one candidate.
with made as (
    select c.* replace (coalesce(c.reference, s.reference) as reference), t.day
    from activator_contacts as c
    join time_slices as t on covers(t, c.event, c.time)
    join known_stations as s on s.event = c.event and s.station = c.station
    where c.event in (select event from awards where holders in ('activators', 'operators'))
),

counted as (
    select
        id, event, callsign, kind, station, time, day, band, mode, mode_group, points, bonus, capped, operator,
        reference, station_group, cast(null as text) as made_from
    from contacts
    where status = 'counted'

    union all by name

    select
        event, unnest([made.station, operator]) as callsign, unnest(['activator', 'operator']) as kind,
        made.callsign as station, time, day, band, mode, mode_group, 0 as points, false as capped, reference,
        made.station as made_from
    from made
)

select
    p.event, p.award, p.callsign, p.kind, p.region, p.points_wanted, p.contacts_wanted, p.candidate,
    c.id, c.station, c.time, c.day, c.band, c.mode, c.mode_group, c.points, c.bonus, c.capped, c.operator,
    c.reference, c.station_group
from counted as c
join candidates as p using (event, callsign, kind)
join awards as a on a.event = p.event and a.award = p.award
where counts_toward(a, c) and (c.made_from is null or allows(a.stations, c.made_from))
