-- One row: a contact of a listed station in or near the period, however often it was uploaded.
with copies as (
    select
        r.event, r.station,
        coalesce(m.new_callsign, r.callsign) as callsign,
        coalesce(m.new_signed, r.signed) as signed,
        r.time, r.band, r.mode, r.mode_group, r.has_report_sent, r.has_report_received,
        r.talkgroup, r.relayed, r.networked, r.in_period, r.file, r.line,
        r.credit, r.shift, m.correction as miscopy, cast(null as integer) as addition
    from attributed_records as r
    left join miscopies as m
        on m.event = r.event and m.station = r.station and m.callsign = r.callsign and m.time = r.time
        and m.band is not distinct from r.band and m.mode is not distinct from r.mode
    where r.listed and r.published

    union all

    select
        a.event, a.station, a.new_callsign, a.new_signed, a.starts, a.band, a.mode, a.new_mode_group, true, true,
        null, false, a.new_networked, c.in_period, null, null, null, null, null, a.correction
    from corrections as a
    join time_slices as c on covers(c, a.event, a.starts)
    where a.kind = 'add'
),

merged as (
    select
        r.event, r.station, r.callsign, r.time, r.band, r.mode, r.in_period,
        -- A copy that says where the hunter signed from knows more than one that does not.
        coalesce(max(nullif(r.signed, r.callsign)), r.callsign) as signed,
        max(r.mode_group) as mode_group,
        bool_or(r.has_report_sent) and bool_or(r.has_report_received) as has_reports,
        min(r.talkgroup) as talkgroup,
        bool_or(r.relayed) as relayed,
        bool_or(r.networked) as networked,
        min({'file': r.file, 'line': r.line}) as first_copy,
        min(r.credit) as credit, min(r.shift) as shift, min(r.miscopy) as miscopy, min(r.addition) as addition
    from copies as r
    group by r.event, r.station, r.callsign, r.time, r.band, r.mode, r.in_period
),

strikes as (
    select r.event, r.station, r.callsign, r.time, r.band, r.mode, min(c.correction) as strike
    from copies as r
    join corrections as c
        on c.event = r.event and c.kind = 'strike' and c.callsign = r.callsign
        and picks(c, r.station, r.time, r.band, r.mode)
    group by all
)

select
    r.event, r.station, r.callsign, r.signed, r.time, r.band, r.mode, r.mode_group, r.in_period,
    r.has_reports, r.talkgroup, r.relayed, r.networked, r.first_copy.file as file, r.first_copy.line as line,
    s.strike is not null as struck,
    case when coalesce(r.credit, r.shift, r.miscopy, r.addition, s.strike) is not null
        then list_filter([r.credit, r.shift, r.miscopy, r.addition, s.strike], lambda number: number is not null)
    end as corrections
from merged as r
left join strikes as s
    on s.event = r.event and s.station = r.station and s.callsign = r.callsign and s.time = r.time
    and s.band is not distinct from r.band and s.mode is not distinct from r.mode
