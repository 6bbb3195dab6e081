-- One row: a contact in a hunter's own logs, however often it was sent. `held` means that the station's log has it.
-- `misplaced` means that it may be a logged contact that no line matches, with a wrong time zone, band or mode.
with published as (
    select * from claim_records where published
),

telling as (
    select * from same_contacts('published')
    qualify not ambiguous or bool_and(ambiguous) over (partition by contact)
),

merged as (
    select
        r.contact as id, r.event, r.station, r.callsign,
        coalesce(max(nullif(r.signed, r.callsign)), r.callsign) as signed,
        coalesce(max(nullif(r.station_signed, r.station)), r.station) as station_signed,
        r.contact_time as time, r.contact_band as band, r.contact_path as mode_path,
        arg_max(r.mode, r.mode_path) as mode, arg_max(r.mode_group, r.mode_path) as mode_group,
        bool_or(r.has_report_sent) and bool_or(r.has_report_received) as has_reports,
        min(r.talkgroup) as talkgroup, bool_or(r.relayed) as relayed, bool_or(r.networked) as networked,
        bool_or(r.satellite) as satellite, min(r.reference) as reference, min(r.shift) as shift, as_logged(r) as as_logged,
        max(coalesce(r.ends, r.time)) as ends,
        min({'file': r.file, 'line': r.line}) as first_copy
    from telling as r
    group by r.contact, r.event, r.station, r.callsign, r.contact_time, r.contact_band, r.contact_path
    having not is_void(bool_or(r.complete), bool_or(r.claimed))
),

-- A struck contact is among these too, or the hunter's log would bring it back.
beside_logged as (
    select
        h.id, abs(minutes_between(h, c)) as minutes_apart,
        minutes_apart <= e.tolerance_minutes and modes_agree(c.mode_path, h.mode_path)
            and (bands_agree(c.band, h.band) or coalesce(c.band_rx = h.band, false)) as matches,
        bool_or(matches) over (partition by c.event, c.station, c.callsign, c.time, c.band, c.mode_path) as taken
    from logged_contacts as c
    join merged as h on c.event = h.event and c.station = h.station and c.callsign = h.callsign
    join events as e on e.event = h.event
)

select
    h.* exclude (first_copy) replace (coalesce(v.mode, h.mode) as mode),
    h.first_copy.file as file, h.first_copy.line as line,
    h.id in (select id from beside_logged where matches) as held,
    h.id in (select id from beside_logged where not taken and minutes_apart <= 14 * 60) as misplaced
from merged as h
left join vague_modes as v on v.event = h.event and v.mode_path = h.mode_path
