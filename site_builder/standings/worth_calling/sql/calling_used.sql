-- One row: a slot of a period in which a hunter has counted contacts, with the `room` that is left in it.
-- A null station, band, path or group stands for all, and the path of a vague mode for each that begins with it.
-- Where the best is kept, a contact with more points than `to_beat` takes the slot. With -1, only scoring can tell.
with counted as (
    from contacts_with_status semi join calling_events using (event) where status = 'counted' and kind = 'hunter'
),

keeping_best as (
    select c.id, c.value, c.value < max(c.value) filter (c.status in ('too_soon', 'over_limit')) over own as stands_in
    from contacts_with_status as c
    semi join (from events semi join calling_events using (event) where keeps_best) using (event)
    window own as (partition by c.event, c.callsign, c.kind, c.station)
),

ahead as (
    select distinct event, period, unnest(list_concat(slots, [b.slot for b in bonuses], [raising])) as slot
    from calling_prices
),

taking as materialized (
    select
        c.id, c.event, c.callsign, a.period, a.slot, r.room, r.section, r.is_gain,
        if(r.by_station, c.station, null) as station,
        -- A contact without a band or a mode uses up none that can be named.
        keyed(r.keys, 'band', coalesce(c.band, '-')) as band,
        keyed(r.keys, 'mode', coalesce(m.path, '-')) as path,
        keyed(r.keys, 'mode_group', coalesce(c.mode_group, '-')) as mode_group,
        keyed(r.keys, 'mode', is_vague(c.mode)) as vague,
        case
            when r.section = 'points' and b.id is not null then if(vague, -1, b.value)
            -- It counts only since a better one was refused, and so is judged after any new one.
            when r.section = 'limits' and b.stands_in then -1
        end as to_beat
    from counted as c
    join (from calling_rules where names_slots and section != 'factors') as r
        on r.event = c.event and if(r.section = 'points', r.position = c.points_row, fits(r, c))
    join ahead as a on a.event = c.event and a.slot = open_slot(r, c)
    left join calling_modes as m on m.event = c.event and m.mode = c.mode
    left join keeping_best as b on b.id = c.id
),

-- A vague mode is settled by its own repeats, or for a gain by the slot's other contacts. Under a limit it stays vague,
-- and so it does where the best is kept, since a new contact may be judged before those repeats.
settling as (
    select t.id, t.period, t.slot, c.id as other, m.path
    from contacts_with_status as c
    join (from taking where vague and section = 'points' and to_beat is null) as t on t.id = c.earlier and c.status = 'repeat'
    join mode_paths as m on m.mode = c.mode

    union all

    select t.id, period, slot, o.id, o.path
    from taking as o
    join (from taking where vague and is_gain) as t using (event, callsign, period, slot)
    where o.band is not distinct from t.band
),

filled as (
    select
        t.event, t.callsign, t.period, t.slot, t.station, t.band, t.mode_group, t.room,
        narrowed(narrowed(t.path, s.paths), s.paths) as path, count(*) as contacts, min(t.to_beat) as to_beat
    from taking as t
    left join (select id, period, slot, list(path order by other) as paths from settling group by all) as s
        using (id, period, slot)
    group by all
)

select
    f.event, f.callsign, f.period, f.slot, f.station, f.band, f.path, f.mode_group,
    f.room - f.contacts - coalesce(sum(v.contacts), 0) as room, least(f.to_beat, min(v.to_beat)) as to_beat
from filled as f
left join (from filled where room > 1) as v
    on v.event = f.event and v.callsign = f.callsign and v.period = f.period and v.slot = f.slot
    and v.band is not distinct from f.band and v.path != f.path and starts_with(f.path, v.path)
group by f.event, f.callsign, f.period, f.slot, f.station, f.band, f.path, f.mode_group, f.room, f.contacts, f.to_beat
