-- What Python gives for each running event. The next contact is taken to be a direct one, with all that a log needs.

-- `counts_without_points`: a contact that gives no points can still bring an award closer.
-- `swaps_plainly`: a contact that takes the place of a poorer one changes nothing else.
create table calling_events (event text, counts_without_points boolean, swaps_plainly boolean);
-- `day` is the event's day at `starts`. A period of several days has no contacts in it. From `opens` on it has `days`
-- that are not all break. Its longest time without a break is `minutes`, and each of those days has `day_minutes`.
create table calling_periods (
    event text, period integer, starts timestamp, ends timestamp, day date,
    opens timestamp, days integer, minutes bigint, day_minutes bigint
);
create table calling_regions (event text, region text);
-- `met`: a counted contact has it.
create table calling_bands (event text, band text, met boolean);
create table calling_modes (event text, mode text, mode_group text, path text, met boolean);
-- The rows of the rules that ask for something that only the next contact's log will tell.
-- One that `names_slots` still shows what a counted contact has used up. If it `closes`, that holds for the next one too.
create table unforeseen_rows (event text, section text, position integer, names_slots boolean, closes boolean);

-- The tables here stand in front of those of the same names while scoring steps run on imagined contacts.
create schema imagining;

-- Names the slot that a contact takes under a row of calling_rules, leaving its band and mode open.
create macro open_slot(rule, c) as rule.name || cast(slot_of(rule.flags, c) as text);
-- Whether a row of calling_used takes in a band in a mode.
create macro takes(used, band, path, mode_group) as
    coalesce(used.band = band, true) and coalesce(starts_with(path, used.path), true)
    and coalesce(used.mode_group = mode_group, true);
create macro slot_name(used) as concat_ws(' ', used.band, coalesce(string_split(used.path, '/')[-2], used.mode_group));
-- The most contacts that a page speaks of.
create macro most_to_go() as 300;
