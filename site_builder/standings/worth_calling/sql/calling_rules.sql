-- One row: a row of the rules, or the multiplier, which a contact raises much as it earns a bonus.
-- A slot is used up after `room` counted contacts. A row that is not `foreseen` has lost the conditions that an imagined
-- contact cannot meet, so it fits each contact that it might fit.
with all_rows as (
    from rule_rows where false
    union all by name
    select
        event, section, position, value, keys, stations, modes, maybe_modes, bands, ways, regions, classes, except_classes,
        starts, ends, room
    from rule_rows
    union all by name
    select event, 'multiplier' as section, 0 as position, [multiplier] as keys, multiplier_stations as stations
    from events
    where multiplier is not null
)

select
    r.* replace (coalesce(r.room, 1) as room), u.event is null as foreseen,
    coalesce(u.names_slots, true) as names_slots, coalesce(u.closes, true) as closes,
    -- Contacts under different `repeat` lists never share a slot.
    if(r.section = 'points', 'repeat ' || array_to_string(r.keys, ' '), r.section || r.position) as name,
    r.section in ('bonuses', 'multiplier') as is_gain,
    r.section = 'points' or list_contains(r.keys, 'station') as by_station,
    flags_of(list_concat(
        [key for key in r.keys if key not in ('band', 'mode', 'mode_group')], if(r.section = 'points', ['station'], [])
    )) as flags
from all_rows as r
semi join calling_events using (event)
left join unforeseen_rows as u using (event, section, position)
