-- The steps that most events do not need, as empty tables. A step that runs replaces its table.
-- test_stages.py holds these columns to those of the steps.

create table named_logs (event text, correction integer, kind text, file text, upload text);
create table named_parts (part bigint, correction integer);
create table shifted_copies (
    event text, file text, upload text, line integer, callsign text, time timestamp, shift integer, minutes integer
);
create table miscopies (
    event text, station text, callsign text, time timestamp, band text, mode text, correction integer,
    new_callsign text, new_signed text
);
create table copies (
    event text, station text, station_signed text, callsign text, signed text, time timestamp, ends timestamp,
    band text, other_band text, mode text, mode_group text, mode_path text, has_report_sent boolean,
    has_report_received boolean, talkgroup bigint, relayed boolean, networked boolean, complete boolean,
    claimed boolean, in_period boolean, log bigint, file text, line integer, satellite boolean, operator text,
    band_rx text, submode text, prop_mode text, sat_name text,
    credit integer, shift integer, miscopy integer, addition integer, reference text, ambiguous boolean,
    contact bigint, contact_time timestamp, contact_band text, contact_path text
);
create table own_shifts (event text, file text, upload text, owner text, shift integer, minutes integer);
create table heard_lines (
    id bigint, event text, listener text, time timestamp, band text, mode text, mode_group text, mode_path text,
    first text, second text, guesses text[], shift integer, file text, line integer, in_period boolean,
    published boolean, ends timestamp
);
create table heard_candidates (
    id bigint, swapped boolean, both_guessed boolean, minutes_apart bigint, file text, line integer,
    station text, station_signed text, other text, time timestamp,
    band text, mode text, mode_group text, has_reports boolean, talkgroup bigint, relayed boolean, networked boolean,
    satellite boolean, operator text, reference text
);
create table heard_contacts (
    event text, station text, station_signed text, listener text, other text, time timestamp, band text, mode text,
    mode_group text, has_reports boolean, talkgroup bigint, relayed boolean, networked boolean, satellite boolean,
    operator text, reference text, file text, line integer, refusal text, corrections integer[]
);
create table claim_records (
    file text, line integer, upload text, station text, callsign text, signed text, time timestamp, band text,
    mode text, mode_group text, mode_path text, has_report_sent boolean, has_report_received boolean, talkgroup bigint,
    relayed boolean, networked boolean, ends timestamp, other_band text, complete boolean, claimed boolean,
    station_signed text, satellite boolean, operator text, band_rx text,
    reference text, submode text, prop_mode text, sat_name text, event text, log bigint, shift integer,
    in_period boolean, published boolean
);
create table claim_lines (
    id bigint, event text, station text, callsign text, signed text, station_signed text, time timestamp, band text,
    mode_path text, mode text, mode_group text, has_reports boolean, talkgroup bigint, relayed boolean,
    networked boolean, satellite boolean, reference text, shift integer,
    as_logged struct(times timestamp[], bands text[], modes text[]), ends timestamp, file text, line integer,
    held boolean, misplaced boolean
);
create table claimed_contacts (
    id bigint, event text, station text, callsign text, signed text, station_signed text, time timestamp, band text,
    mode_path text, mode text, mode_group text, has_reports boolean, talkgroup bigint, relayed boolean,
    networked boolean, satellite boolean, reference text, file text, line integer, claimed boolean, refusal text,
    corrections integer[], log_starts timestamp, log_ends timestamp
);
create table turns (id bigint, status text, earlier bigint, full_limit bigint);
create table bonuses (id bigint, bonus points);
create table capped_contacts (id bigint, points points);
create table multipliers (id bigint);
create table operators (
    event text, operator text, region text, country text, rank bigint, contacts bigint, hunters bigint, stations text[]
);
create table award_multipliers (award text, id bigint);
create table letter_choices (
    event text, award text, need integer, option integer, callsign text, kind text, word text, station text, letter text,
    time timestamp
);
create table held_awards (
    event text, award text, need integer, option integer, callsign text, other text, completed_at timestamp
);
create table need_steps (
    event text, award text, need integer, option integer, callsign text, kind text, letter text, item text,
    time timestamp
);
create table need_progress (
    event text, award text, callsign text, kind text, need integer, option integer, have bigint, wanted integer,
    met boolean, met_at timestamp, found text[], letters text[], region text
);
create table needs_met (
    event text, award text, callsign text, kind text, missing bigint, met_at timestamp, is_open boolean
);
create table award_results (
    event text, award text, callsign text, kind text, ranking text, points decimal(38,9), contacts bigint, rank bigint
);
create table endorsements (
    event text, award text, callsign text, kind text, endorsement text, completed_at timestamp, value text
);
