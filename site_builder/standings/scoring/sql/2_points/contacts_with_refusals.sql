-- One row: a published contact with its value, and the `refusal` of the first rule that it fails.
with judged as (
    select
        p.person, c.signed, c.station, c.other, c.time, c.day, c.band, c.mode, c.mode_group,
        c.talkgroup, c.file, c.line, c.corrections, t.points_row, t.value, t.repeat_by, c.station_signed,
        c.way, c.operator, c.claimed, c.reference, c.station_group, c.signs_as,
        case
            when p.disqualified then 'disqualified'
            when c.refusal is not null then c.refusal
            when c.callsign = c.station then 'own_call'
            when not c.in_period then 'outside_period'
            when not (allows(e.bands, c.band) or (c.band is null and c.networked)) then 'band'
            when not allows_mode(e.modes, c.mode, c.mode_group) then 'mode'
            when e.except_modes is not null and allows_mode(e.except_modes, c.mode, c.mode_group) then 'mode'
            when c.relayed and not e.repeaters then 'repeater'
            when c.satellite and not e.satellites then 'satellite'
            when c.talkgroup is not null and not allows(e.talkgroups, c.talkgroup) then 'talkgroup'
            when e.reports and not c.has_reports then 'no_reports'
            when t.points_row is null then 'no_rule'
        end as refusal
    from all_contacts as c
    join events as e on e.event = c.event
    join participants as p on p.event = c.event and p.callsign = c.callsign and p.kind = c.kind
    left join contact_values as t
        on t.event = c.event and t.station = c.station and t.rules_since = c.rules_since and t.way = c.way
        and t.band is not distinct from c.band and t.mode is not distinct from c.mode
        and t.mode_group is not distinct from c.mode_group and t.region is not distinct from p.region
        and t.reference is not distinct from c.reference and t.operator is not distinct from c.operator
        and t.signs_as is not distinct from c.signs_as and t.classes is not distinct from p.classes
),

-- Only what is needed goes through the sort.
numbered as (
    select row_number() over (order by person, time, station, band, mode, other, file, line) as id, * from judged
)

select c.*, p.event, p.callsign, p.kind, p.region, p.classes
from numbered as c
join participants as p using (person)
