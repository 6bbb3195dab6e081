-- A hunter of each region and set of classes works each station on each channel in each period. The `line` of such a contact is its
-- channel. What nobody can know of it beforehand is null.
create view imagining.rule_rows as from main.calling_rules;

create table imagining.participants as
from main.participants where false
union all by name
select event, row_number() over () as person, cast(person as text) as callsign, 'hunter' as kind, region, classes, false as disqualified
from calling_regions
join (select event, classes from class_members union select event, null from calling_events) using (event);

create table imagining.all_contacts as
from main.all_contacts where false
union all by name
select
    event, h.callsign, h.kind, a.station, p.starts as time, p.starts as rules_since, p.day, true as in_period,
    c.band, c.mode, c.mode_group, c.channel as line, s.station_group,
    true as has_reports, false as relayed, false as networked, false as satellite, way(false, false) as way
from activators as a
join known_stations as s using (event, station)
join calling_channels as c using (event)
join calling_periods as p using (event)
join imagining.participants as h using (event);
