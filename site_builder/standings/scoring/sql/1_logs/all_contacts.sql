-- One row: a contact that a hunter or a listener has to their name, before any rule is applied.
with everyone as (
    select
        event, callsign, 'hunter' as kind, signed, station, cast(null as text) as other, time, band, mode, mode_group,
        has_reports, talkgroup, relayed, networked, satellite, operator, reference, file, line,
        case when struck then 'struck' end as refusal, corrections, station_signed, false as claimed
    from logged_contacts

    union all

    select
        event, listener, 'swl', listener, station, other, time, band, mode, mode_group,
        has_reports, talkgroup, relayed, networked, satellite, operator, reference, file, line,
        refusal, corrections, station_signed, false
    from heard_contacts

    union all

    select
        event, callsign, 'hunter', signed, station, null, time, band, mode, mode_group,
        has_reports, talkgroup, relayed, networked, satellite, null, reference, file, line,
        refusal, corrections, station_signed, claimed
    from claimed_contacts
)

select
    r.* replace (coalesce(r.reference, s.reference) as reference), way(r.relayed, r.satellite) as way,
    c.day, c.rules_since, c.in_period, s.station_group,
    if(s.signs_as is null, null, coalesce(r.station_signed, s.signs_as)) as signs_as
from everyone as r
join time_slices as c on covers(c, r.event, r.time)
left join (from known_stations where coalesce(station_group, reference, signs_as) is not null) as s
    on s.event = r.event and s.station = r.station
