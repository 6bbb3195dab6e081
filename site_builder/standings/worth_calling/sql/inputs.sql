-- What Python gives for each running event. The next contact is taken to be a direct one, with all that a log needs.

create table calling_events (event text, has_points boolean);
-- `day` is the event's day at `starts`. A period of several days has no contacts in it.
create table calling_periods (event text, period integer, starts timestamp, ends timestamp, day date);
create table calling_regions (event text, region text);
create table calling_bands (event text, band text);
-- Without vague modes.
create table calling_modes (event text, mode text, mode_group text);

-- Contacts under different `repeat` lists never share a slot.
create macro repeat_slot(keys) as 'repeat ' || array_to_string(keys, ' ');
