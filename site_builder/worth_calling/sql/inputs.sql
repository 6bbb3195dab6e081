-- What Python gives for each running event. The next contact is taken to be a direct one, with all that a log needs.

create table calling_events (event text, gap_minutes integer, has_points boolean);
-- `day` is the event's day at `starts`. A period of several days has no contacts in it.
create table calling_periods (event text, period integer, starts timestamp, ends timestamp, day date);
create table calling_regions (event text, region text);
create table calling_bands (event text, band text);
-- Without vague modes and those of `except_modes`.
create table calling_modes (event text, mode text, mode_group text);

-- The rows of the rules that can fit a direct contact.
create table direct_rows (event text, section text, position integer);
create table direct_limits (
    event text, position integer, value integer, keys text[],
    stations text[], modes text[], bands text[], regions text[], starts timestamp, ends timestamp
);

-- Contacts under different `repeat` lists never share a slot.
create macro repeat_slot(keys) as 'repeat ' || array_to_string(keys, ' ');
