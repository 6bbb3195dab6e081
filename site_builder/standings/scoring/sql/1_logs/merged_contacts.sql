-- One row: a contact of a listed station in or near the period, however often it was uploaded.
-- It is `void` if a log marks it as not completed or not claimed, and no copy says the opposite.
with telling as (
    -- What an ambiguous copy says may be true of another contact.
    select * from copies qualify not ambiguous or bool_and(ambiguous) over (partition by contact)
),

merged as (
    select
        r.contact, r.event, r.station, r.callsign,
        -- A copy that says where someone signed from knows more than one that does not.
        coalesce(max(nullif(r.signed, r.callsign)), r.callsign) as signed,
        coalesce(max(nullif(r.station_signed, r.station)), max(r.station_signed)) as station_signed,
        r.contact_time as time, r.contact_band as band,
        case when count(r.other_band) = count(r.band) then max(r.other_band) end as other_band,
        r.contact_path as mode_path, max(coalesce(r.ends, r.time)) as ends, max(r.band_rx) as band_rx,
        bool_or(r.has_report_sent) and bool_or(r.has_report_received) as has_reports,
        min(r.talkgroup) as talkgroup,
        bool_or(r.relayed) as relayed,
        bool_or(r.networked) as networked,
        bool_or(r.satellite) as satellite,
        max(r.submode) as submode, max(r.prop_mode) as prop_mode, max(r.sat_name) as sat_name,
        -- Many programs fill in the station's own call, which says less.
        coalesce(min(nullif(r.operator, r.station)), min(r.operator)) as operator, min(r.reference) as reference,
        -- A log that has the contact both with and without the mark holds a second, successful try.
        is_void(bool_or(r.complete), bool_or(r.claimed)) and not coalesce(list_has_any(
            list(r.log) filter (is_void(r.complete, r.claimed)), list(r.log) filter (not is_void(r.complete, r.claimed))
        ), false) as void,
        min({'void': not is_void(r.complete, r.claimed), 'no_band': r.band is null, 'file': r.file, 'line': r.line})
            as first_copy,
        min(r.credit) as credit, min(r.shift) as shift, min(r.miscopy) as miscopy, min(r.addition) as addition,
        as_logged(r) as as_logged
    from telling as r
    group by r.contact, r.event, r.station, r.callsign, r.contact_time, r.contact_band, r.contact_path
),

from_every_copy as (
    select
        contact, arg_max(mode, mode_path) as mode, arg_max(mode_group, mode_path) as mode_group,
        arg_min(in_period, time) as in_period
    from copies
    group by contact
),

once_each as (
    select
        event, station, station_signed, callsign, signed, time, band, other_band, mode, mode_group, mode_path,
        in_period, has_report_sent and has_report_received as has_reports, talkgroup, relayed, networked,
        satellite, operator, is_void(complete, claimed) as void, file, line, credit, shift, miscopy, addition,
        coalesce(ends, time) as ends, band_rx, submode, prop_mode, sat_name, reference
    from corrected_records as r
    where minute_key(r, r.time) not in (from crowded_minutes) and minute_key(r, r.ends) not in (from crowded_minutes)

    union all by name

    select * exclude (first_copy), first_copy.file as file, first_copy.line as line
    from merged
    join from_every_copy using (contact)
),

resolved as (
    select r.* replace (coalesce(v.mode, r.mode) as mode), r.mode as logged_mode
    from once_each as r
    left join vague_modes as v on v.event = r.event and v.mode_path = r.mode_path
),

strikes as (
    select event, callsign, list(c) as strikes from corrections as c where kind = 'strike' group by all
),

station_strikes as (
    select event, station, list(c) as strikes from corrections as c where kind = 'strike' and callsign is null group by all
),

judged as (
    select
        r.*,
        case when s.strikes is not null or w.strikes is not null then list_min([
            c.correction for c in list_concat(s.strikes, w.strikes)
            if picks_contact(c, r) or picks(c, r.station, r.time, r.band, r.logged_mode)
        ]) end as strike
    from resolved as r
    left join strikes as s on s.event = r.event and s.callsign = r.callsign
    left join station_strikes as w on w.event = r.event and w.station = r.station
)

select
    event, station, station_signed, callsign, signed, time, band, other_band, mode, mode_group, mode_path, in_period,
    has_reports, talkgroup, relayed, networked, satellite, operator, void, file, line, contact, ends, band_rx,
    submode, prop_mode, sat_name,
    strike is not null as struck,
    case when coalesce(credit, shift, miscopy, addition, strike) is not null
        then list_filter([credit, shift, miscopy, addition, strike], lambda number: number is not null)
    end as corrections,
    reference
from judged
