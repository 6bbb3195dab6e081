-- The tables that Python fills from the site's files. Times are UTC, every `ends` is exclusive,
-- and a null list sets no condition. `records` and `heard` come from the log readers.

create type points as decimal(18, 9);

create table events (
    event text, starts timestamp, ends timestamp, now timestamp, today date, numbering boolean,
    bands text[], modes text[], repeaters boolean, talkgroups bigint[], reports boolean,
    tolerance_minutes integer, activators_apart boolean
);

-- One row: a stretch of one UTC day, in or near the period, in which the event's day and its dated rules stay the
-- same. What falls in no row is not published. `rules_since` is when a dated rule last began or ended.
create table time_slices (
    event text, utc_day date, starts timestamp, ends timestamp, day date, rules_since timestamp, in_period boolean
);

create table stations (event text, station text, listed_as text);
create table regions (position integer, region text, dxcc integer[], continents text[]);
create table countries (call text, kind text, country text, dxcc integer, continent text);
create table late_listeners (event text, listener text);

-- One row: a row of [[points]], [[factors]] or [[bonuses]]. `keys` is its `repeat` or `per`, sorted.
create table rule_rows (
    event text, section text, position integer, value decimal(11, 4), keys text[],
    stations text[], modes text[], bands text[], regions text[], starts timestamp, ends timestamp
);

-- In the tables by region, a null region stands for hunters who have none.
create table caps (event text, station text, region text, points points);

create table awards (
    event text, award text, position integer, holders text, contacts integer,
    modes text[], bands text[], top integer, replaces text[]
);
-- A region without a row cannot earn the award.
create table thresholds (event text, award text, region text, points points);

-- An award's `needs` must all hold; a need holds if any of its options does.
create table need_options (event text, award text, need integer, option integer, counts text, stations_each integer);
create table need_targets (event text, award text, need integer, option integer, region text, wanted integer);
-- The stations that serve an option. In a word, a station gives a `letter`, which is wanted `times` times.
create table need_stations (
    event text, award text, need integer, option integer, station text, letter text, times integer
);

-- `callsign` picks whose contacts; `logged` is the wrong station of a credit; `new_*` is what a correction sets.
create table corrections (
    event text, correction integer, kind text,
    callsign text, station text, logged text, log text, starts timestamp, ends timestamp, band text, mode text,
    new_callsign text, new_signed text, new_mode_group text, new_networked boolean, new_region text, minutes integer
);

create macro allows(choices, value) as choices is null or coalesce(list_contains(choices, value), false);
create macro allows_mode(choices, mode, mode_group) as allows(choices, mode) or allows(choices, mode_group);
create macro within(time, starts, ends) as (starts is null or time >= starts) and (ends is null or time < ends);

-- The day makes this a hash join, which is several times as fast as a join on ranges.
create macro covers(slice, event, time) as
    slice.event = event and slice.utc_day = cast(time as date) and time >= slice.starts and time < slice.ends;

create macro fits(rule, station, band, mode, mode_group, region, time) as
    allows(rule.stations, station) and allows(rule.bands, band) and allows_mode(rule.modes, mode, mode_group)
    and allows(rule.regions, region) and within(time, rule.starts, rule.ends);

create macro picks(correction, station, time, band, mode) as
    (correction.station is null or correction.station = station)
    and (correction.band is null or correction.band = band)
    and (correction.mode is null or correction.mode = mode)
    and within(time, correction.starts, correction.ends);

create macro names_log(log, file) as log is null or contains('/' || file || '/', '/' || log || '/');

-- The value if `keys` names it, else null: contacts that agree in all such parts share a slot.
create macro keyed(keys, key, value) as case when list_contains(keys, key) then value end;

-- 5.000000000 as 5, and 0.100000000 as 0.1.
create macro number_text(number) as rtrim(rtrim(cast(number as text), '0'), '.');
