-- One row: a hunter with a counted contact or a given result, over all events.
-- A diploma counts after its window has closed too.
-- Ranked by diplomas, then events, then contacts. A hidden callsign keeps its place.
with totals as (
    select r.callsign, count(*) as events, sum(r.contacts) as contacts, arg_max(r.country, (e.starts, e.event)) as country
    from results as r
    join events as e using (event)
    where r.kind = 'hunter' and (r.contacts > 0 or (r.ranking is not null and r.event in (from given_events)))
        and is_listed(r.event)
    group by r.callsign
),

ranked as (
    select
        t.callsign, t.country, coalesce(d.held, 0) as diplomas, t.events, cast(t.contacts as bigint) as contacts,
        rank() over (order by coalesce(d.held, 0) desc, t.events desc, t.contacts desc) as rank
    from totals as t
    left join (
        select callsign, count(*) as held
        from diplomas
        where status = 'issued' and kind = 'hunter' and is_listed(event)
        group by callsign
    ) as d using (callsign)
)

select rank, callsign, country, diplomas, events, contacts from ranked where is_shown(callsign)
