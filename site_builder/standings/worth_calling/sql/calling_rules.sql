-- One row: a row of the rules that a direct contact can fit. Its `slot` is used up after `room` counted contacts.
-- A bonus for a new band or mode is left out, and pages say that it comes on top.
select
    event, section, position, value, keys, stations, modes, bands, ways, regions, starts, ends,
    if(section = 'points', repeat_slot(keys), section || position) as slot, coalesce(room, 1) as room
from rule_rows
semi join calling_events using (event)
where allows(ways, way(false, false))
    and not (section = 'bonuses' and list_has_any(keys, ['band', 'mode', 'mode_group']))
