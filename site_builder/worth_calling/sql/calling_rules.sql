-- One row: a row of the rules that bears on a next contact. Its `slot` is used up after `room` counted contacts.
-- A bonus for a new band or mode is left out, and pages say that it comes on top.
select
    event, section, position, value, keys, stations, modes, bands, regions, starts, ends,
    if(section = 'points', repeat_slot(keys), section || position) as slot, 1 as room
from rule_rows
semi join direct_rows using (event, section, position)
where not (section = 'bonuses' and list_has_any(keys, ['band', 'mode', 'mode_group']))

union all

select event, 'limits', position, null, keys, stations, modes, bands, regions, starts, ends, 'limits' || position, value
from direct_limits
