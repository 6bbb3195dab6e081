-- The tables that Python fills from the site's files. Times are UTC, every `ends` is exclusive,
-- and a null list sets no condition. `records`, `heard`, `claims` and `flaws` come from the log readers.

create type points as decimal(18, 9);

create table events (
    event text, starts timestamp, ends timestamp, now timestamp, today date, numbering boolean,
    bands text[], modes text[], repeaters boolean, talkgroups bigint[], reports boolean,
    tolerance_minutes integer, activators_apart boolean,
    except_modes text[], satellites boolean, gap_minutes bigint, region_set text, claim_stations text[],
    multiplier text, multiplier_stations text[], country_set text, has_places boolean, keeps_best boolean
);

-- One row: a stretch of one UTC day, in or near the period, in which the event's day and its dated rules stay the
-- same. What falls in no row is not published. A permanent award has rows only for the days of its logs.
-- `rules_since` is when a dated rule last began or ended.
create table time_slices (
    event text, utc_day date, starts timestamp, ends timestamp, day date, rules_since timestamp, in_period boolean
);

-- The listed stations, and the calls in logs and corrections that fit a pattern. No other table holds a pattern.
-- A station's records must name a reference if it `needs_reference` and the rules go by references.
-- The last three columns are null unless a rule asks for them. `reference` and `signs_as` are for records that give none.
create table known_stations (
    event text, station text, listed_as text, by_pattern boolean, needs_reference boolean,
    station_group text, reference text, signs_as text
);
-- One row: a callsign of the event that is in some of its [classes].
create table class_members (event text, callsign text, classes text[]);
-- `region_set` is the id of an event that has its own regions, and is empty for those of the site. A final event
-- whose regions or country file differ from the site's has a digest of them. `country_set` does so for that file alone.
-- `taken_in` and `left_out` are its prefixes as regular expressions.
create table regions (
    region_set text, position integer, region text, dxcc integer[], continents text[], prefixes text[],
    callsigns text[], takes_the_rest boolean, taken_in text, left_out text
);
-- `place` is what a region's prefixes are tried on: UA0C for UA0C/DL1ZZB. It and `home` are set only if needed.
create table countries (
    call text, kind text, country text, dxcc integer, continent text, home text, place text, country_set text
);
-- A time in each stretch of days that was cut from a stored upload.
create table cut_times (event text, file text, upload text, time timestamp);
-- The digest of each name that a stored upload was sent under. `moved`: its times differ from its first version's.
create table upload_names (event text, file text, upload text, name text, moved boolean);
-- The hunters' home calls that a later version of an activator's log has put right.
create table resent_calls (event text, logged text, correct text);
-- Calls that are no callsigns, and are in `records` only because a correction names them.
create table mistyped_calls (event text, callsign text);
-- The mode that a contact counts in if no copy is more exact than `mode_path`.
create table vague_modes (event text, mode_path text, mode text, path_of_mode text);
create table late_listeners (event text, listener text);

-- One row: a row of [[points]], [[factors]], [[bonuses]] or [[limits]]. `keys` is its `repeat` or `per`, sorted.
-- `maybe_modes` are the vague modes that may stand for one of its `modes`. `room` is a limit's `contacts`.
-- `ways` is its `via`, as values of the macro `way`. In `places`, its `references`, the empty text stands for none.
create table rule_rows (
    event text, section text, position integer, value decimal(11, 4), keys text[],
    stations text[], modes text[], maybe_modes text[], bands text[], regions text[], starts timestamp, ends timestamp,
    ways integer[], room bigint, places text[], operators text[], signed text[], classes text[], except_classes text[]
);

-- In the tables by region, a null region stands for hunters who have none.
create table caps (event text, station text, region text, points points);

-- An award of `level` 1 asks for other awards, and one of level 2 for those of level 1.
create table awards (
    event text, award text, position integer, holders text, contacts integer,
    modes text[], bands text[], top integer, replaces text[], stations text[], endorsements text[],
    classes text[], except_classes text[], step points, first_number integer, level integer
);
-- A region without a row cannot earn the award.
create table thresholds (event text, award text, region text, points points);

-- An award's `needs` must all hold. An option is a plain need, and has a `word` if its stations can choose their letters.
create table need_options (
    event text, award text, need integer, option integer, counts text, stations_each integer, word text
);
-- `path` is the option's place in each list of `any` around it, and `at_least` how many of each list must hold.
-- All paths of one need are equally long.
create table need_targets (
    event text, award text, need integer, option integer, region text, wanted integer, path integer[], at_least integer[]
);
create table need_awards (event text, award text, need integer, option integer, other text);
-- The stations that serve an option. In a word, a station gives a `letter`, which is wanted `times` times.
create table need_stations (
    event text, award text, need integer, option integer, station text, letter text, times integer
);

-- `callsign` picks whose contacts; `logged` is the wrong station of a credit; `new_*` is what a correction sets.
-- A strike without a `callsign` picks everyone's.
create table corrections (
    event text, correction integer, kind text,
    callsign text, station text, logged text, log text, starts timestamp, ends timestamp, band text, mode text,
    new_callsign text, new_signed text, new_mode_group text, new_networked boolean, new_region text, minutes integer,
    new_mode_path text, log_digest text, award text, new_reference text, new_operator text
);

create macro allows(choices, value) as choices is null or coalesce(list_contains(choices, value), false);
-- A list with DIGI? has every mode that the vague mode DIGI may stand for in its event.
create macro allows_mode(choices, mode, mode_group) as
    allows(choices, mode) or allows(choices, mode_group) or allows(choices, mode || '?');
create macro within(time, starts, ends) as (starts is null or time >= starts) and (ends is null or time < ends);

-- The day makes this a hash join, which is several times as fast as a join on ranges.
create macro covers(slice, event, time) as
    slice.event = event and slice.utc_day = cast(time as date) and time >= slice.starts and time < slice.ends;

-- Whether a candidate of this kind makes the contacts, and so collects no points.
create macro operates(kind) as kind in ('activator', 'operator');

-- How a contact was made, as one number: 0 is direct.
create macro way(relayed, satellite) as cast(relayed as integer) + 2 * cast(satellite as integer);

create macro allows_classes(rule, own) as
    (rule.classes is null or coalesce(list_has_any(rule.classes, own), false))
    and not coalesce(list_has_any(rule.except_classes, own), false);

-- Whether a contact `c` meets a row's conditions.
create macro fits_in_some_mode(rule, c) as
    allows(rule.stations, c.station) and allows(rule.bands, c.band) and allows(rule.ways, c.way)
    and allows(rule.regions, c.region) and within(c.time, rule.starts, rule.ends)
    and allows(rule.places, coalesce(c.reference, '')) and allows(rule.operators, coalesce(c.operator, c.station))
    and allows(rule.signed, c.signs_as) and allows_classes(rule, c.classes);
create macro fits(rule, c) as fits_in_some_mode(rule, c) and allows_mode(rule.modes, c.mode, c.mode_group);
create macro counts_toward(award, c) as allows(award.bands, c.band) and allows_mode(award.modes, c.mode, c.mode_group);

create macro picks(correction, station, time, band, mode) as
    (correction.station is null or correction.station = station)
    and (correction.band is null or correction.band = band)
    and (correction.mode is null or correction.mode = mode)
    and within(time, correction.starts, correction.ends);

-- Over the copies of one contact: the values by which a correction may have picked it before the others arrived.
create macro as_logged(copy) as {
    'times': list(copy.time), 'bands': list(copy.band), 'modes': list(copy.mode) filter (copy.mode_path != 'PHONE/')
};

create macro picks_contact(correction, contact) as
    (correction.station is null or correction.station = contact.station)
    and (correction.band is null or correction.band = contact.band
        or list_contains(contact.as_logged.bands, correction.band))
    and (correction.mode is null or correction.mode = contact.mode
        or list_contains(contact.as_logged.modes, correction.mode))
    and (within(contact.time, correction.starts, correction.ends)
        or (correction.ends = correction.starts + interval 1 minute
            and list_contains(contact.as_logged.times, correction.starts)));

-- The minutes from one record to another, each of which lasts from its `time` to its `ends`. 0 if they overlap.
create macro minutes_between(one, other) as
    greatest(date_diff('minute', one.ends, other.time), 0) - greatest(date_diff('minute', other.ends, one.time), 0);
create macro bands_agree(one, other) as coalesce(one = other, true);
-- Of two paths like DIGI/ and DIGI/MFSK/FT4/. A missing mode has the empty path.
create macro modes_agree(one, other) as starts_with(one, other) or starts_with(other, one);
create macro is_vague(mode) as mode in ('PHONE', 'DIGITALVOICE', 'DIGI', 'MFSK');
create macro narrowed(path, paths) as
    coalesce(list_filter(paths, lambda other: other != path and starts_with(other, path))[1], path);
-- Where different modes are counted, a vague one is the first more exact one of `paths`, which are in time order.
create macro settled_mode(path, paths) as string_split(narrowed(narrowed(path, paths), paths), '/')[-2];
create macro may_be_one(one, other) as
    bands_agree(one.band, other.band) and modes_agree(one.path, other.path) and not list_has_any(one.logs, other.logs);
create macro is_void(complete, claimed) as not coalesce(complete and claimed, true);

create macro minute_key(record, time) as hash(record.event, record.callsign, time);

create macro in_part(part, record) as
    part.event = record.event and part.file = record.file and part.upload is not distinct from record.upload
    and part.logged is not distinct from record.station;

create macro names_log(log, file) as log is null or contains('/' || file || '/', '/' || log || '/');

-- The value if `keys` names it, else null: contacts that agree in all such parts share a slot.
create macro keyed(keys, key, value) as case when list_contains(keys, key) then value end;

-- Sorts bands from the longest wave down, then numbers from the lowest up, and then the rest by the alphabet.
create macro endorsement_order(name) as (
    name not like '%m', name like '%mm', name like '%cm',
    if(name like '%m', -1, 1) * try_cast(regexp_extract(name, '^[0-9.]+') as double), name
);

-- 5.000000000 as 5, and 0.100000000 as 0.1.
create macro number_text(number) as rtrim(rtrim(cast(number as text), '0'), '.');
