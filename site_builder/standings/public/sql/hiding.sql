-- The rules that the views apply.

-- A hidden callsign stays hidden with something joined to it, as in SP5ZZA-7, SP9-1234-KA, SP5ZZAQRP or SP5ZZA59.
create table hidden_callsigns as
select callsign from hidden
union
select r.callsign
from (
    select callsign from results union all select operator from operators
    union all select callsign from corrections where kind = 'grant'
) as r
join hidden as h on contains(r.callsign, h.callsign)
where contains('-' || regexp_replace(r.callsign, 'QRP$|([A-Z])[0-9]+$', '\1') || '-', '-' || h.callsign || '-')
    or contains('-' || r.callsign || '-', '-' || h.callsign || '-');

-- Text from logs that holds a hidden callsign: SP5ZZA/DL1ZZB, SP5ZZAQRP, a mode from the wrong column.
-- The longer callsign of someone who has a result is no such text, with or without a prefix.
create table hidden_texts as
with texts as (
    select distinct unnest([signed, station, station_signed, other, band, mode, reference]) as text
    from contacts
    where exists (from hidden)
    union
    select mode from activator_contacts where exists (from hidden)
),

parts as (
    select text, unnest(string_split(upper(text), '/')) as part from texts
)

select distinct p.text
from parts as p
join hidden as h on contains(p.part, h.callsign)
where p.part not in (select callsign from results except select callsign from hidden_callsigns)
    and p.part not in (select station from stations);

create macro is_shown(call) as call not in (select h.callsign from hidden_callsigns as h);
create macro shown_text(value) as case when value not in (select h.text from hidden_texts as h) then value end;
create macro shows_times(event_id) as event_id not in (select h.event from hidden_times as h);
create macro is_listed(event_id) as event_id not in (select d.event from draft_events as d);
-- A preview records no number, so one that the ledger lacks may still change.
create macro is_draft(recorded) as not recorded and (select preview from this_build);
