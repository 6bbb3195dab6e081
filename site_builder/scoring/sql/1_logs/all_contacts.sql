-- One row: a contact that a hunter or a listener has to their name, before any rule is applied.
with everyone as (
    select
        event, callsign, 'hunter' as kind, signed, station, cast(null as text) as other, time, band, mode, mode_group,
        has_reports, talkgroup, relayed, networked, file, line,
        case when struck then 'struck' end as refusal, corrections, station_signed
    from logged_contacts

    union all

    select
        event, listener, 'swl', listener, station, other,
        time, band, mode, mode_group, has_reports, talkgroup, relayed, networked, file, line, refusal, corrections,
        station_signed
    from heard_contacts
)

select
    r.event, r.callsign, r.kind, r.signed, r.station, r.other, r.time, r.band, r.mode, r.mode_group,
    r.has_reports, r.talkgroup, r.relayed, r.networked, r.file, r.line, r.refusal, r.corrections, r.station_signed,
    c.day, c.rules_since, c.in_period
from everyone as r
join time_slices as c on covers(c, r.event, r.time)
