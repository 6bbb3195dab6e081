-- One row: a published record of a listed station under the hunter's right callsign, or a contact that was added.
select
    r.event, r.station, r.station_signed,
    coalesce(m.new_callsign, r.callsign) as callsign,
    coalesce(m.new_signed, r.signed) as signed,
    r.time, r.ends, r.band, r.other_band, r.mode, r.mode_group, r.mode_path, r.has_report_sent, r.has_report_received,
    r.talkgroup, r.relayed, r.networked, r.complete, r.claimed, r.in_period, r.log, r.file, r.line,
    r.satellite, r.operator, r.band_rx, r.submode, r.prop_mode, r.sat_name,
    r.credit, r.shift, m.correction as miscopy, cast(null as integer) as addition,
    r.reference
from attributed_records as r
left join miscopies as m
    on m.event = r.event and m.station = r.station and m.callsign = r.callsign and m.time = r.time
    and m.band is not distinct from r.band and m.mode is not distinct from r.mode
left join mistyped_calls as t on t.event = r.event and t.callsign = r.callsign
where r.listed and r.published and (t.callsign is null or m.correction is not null)

union all by name

select
    a.event, a.station, a.new_callsign as callsign, a.new_signed as signed, a.starts as time, a.band, a.mode,
    a.new_mode_group as mode_group, a.new_mode_path as mode_path, true as has_report_sent, true as has_report_received,
    false as relayed, a.new_networked as networked, true as complete, true as claimed, c.in_period, 0 as log,
    false as satellite, a.correction as addition, a.new_reference as reference, a.new_operator as operator
from corrections as a
join time_slices as c on covers(c, a.event, a.starts)
where a.kind = 'add'
