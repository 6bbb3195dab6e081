-- What the site's files say about publishing, and the three rules that the views apply.

create table hidden (callsign text);
create table hidden_times (event text);
create table this_build (preview boolean);

create macro is_shown(call) as call not in (select h.callsign from hidden as h);
create macro shows_times(event_id) as event_id not in (select h.event from hidden_times as h);
-- A preview records no number, so one that the ledger lacks may still change.
create macro is_draft(recorded) as not recorded and (select preview from this_build);
