-- One row: a contact of a hunter or a listener. `date` and `time` are in UTC; where the event hides times, `time` is
-- null and `date` is the event's day. A hidden callsign in a listener's line is null, unless it is the event's station.
-- Where the results are given, a contact is only `logged`, and has no points.
-- `submode`, `prop_mode` and `sat_name` are what the station's log says of it, in ADIF's words.
with details as (
    select
        event, station, callsign, time, band, mode, max(submode) as submode,
        case
            when bool_or(satellite) then 'SAT'
            when bool_or(relayed) then coalesce(max(prop_mode) filter (prop_mode in ('ECH', 'IRL', 'INTERNET')), 'RPT')
            else max(prop_mode) filter (
                prop_mode in ('AS', 'AUE', 'AUR', 'BS', 'EME', 'ES', 'F2', 'FAI', 'GWAVE', 'ION', 'LOS', 'MS', 'RS', 'TEP', 'TR')
            )
        end as prop_mode,
        max(sat_name) filter (not list_bool_or([contains(sat_name, call) for call in h.calls])) as sat_name
    from merged_contacts
    cross join (select list_append(coalesce(list(callsign), []), ' ') as calls from hidden) as h
    where relayed or satellite or submode is not null or prop_mode is not null
    group by event, station, callsign, time, band, mode
)

select
    c.id, c.event, c.callsign, c.kind, coalesce(shown_text(c.signed), c.callsign) as signed,
    case when s.station is not null then c.station else shown_text(c.station) end as station,
    case when is_shown(c.other) then shown_text(c.other) end as other,
    case when shows_times(c.event) then cast(c.time as date) else c.day end as date,
    case when shows_times(c.event) then c.time end as time,
    shown_text(c.band) as band, shown_text(c.mode) as mode,
    case when g.event is null then c.points end as points,
    case when g.event is not null and c.status in ('counted', 'repeat') then 'logged' else c.status end as status,
    case when g.event is null then c.repeat_of end as repeat_of, c.bonus, c.capped, c.corrections,
    case when is_shown(c.station) then shown_text(c.station_signed) end as station_signed, c.claimed,
    d.submode, d.prop_mode, d.sat_name, shown_text(c.reference) as reference
from contacts as c
left join stations as s on s.event = c.event and s.station = c.station
left join given_events as g on g.event = c.event
left join details as d
    on d.event = c.event and d.station = c.station and d.callsign = coalesce(c.other, c.callsign) and d.time = c.time
    and d.band is not distinct from c.band and d.mode is not distinct from c.mode
where is_shown(c.callsign)
