-- One row: a hunter of a running event and an award that a known number of further contacts earns.
-- `fewest_contacts` of the best that are still open to this hunter do it, and `most_contacts` if they are the poorest.
with goals as (
    select
        event, award, callsign, greatest(contacts_wanted - contacts, 0) as short,
        if(points_missing = 0, 0, points_missing / nullif(coalesce(multiplier, 1), 0)) as missing
    from progress
    semi join calling_events using (event)
    where kind = 'hunter' and completed_at is null and needs_missing = 0 and missing is not null
),

usual as (
    select event, callsign, course from calling_courses where station is null
),

-- All stations as for a hunter who has not worked them, less those that differ and the hunter's own, and then those
-- that differ as they are.
parts as (
    select event, callsign, award, gain, late, room, poorest, contacts
    from usual
    join (select course, award, gain, late, room, poorest, sum(contacts) as contacts from calling_supply group by all)
        using (course)

    union all

    select event, callsign, award, gain, late, room, poorest, -contacts
    from (
        select event, callsign, station from calling_courses where station is not null
        union select event, station, station from activators
    )
    join usual using (event, callsign)
    join calling_supply using (course, station)

    union all

    select event, callsign, award, gain, late, room, poorest, contacts
    from calling_courses
    join calling_supply using (course, station)
),

supply as (
    select event, callsign, award, short, missing, gain, late, room, poorest, sum(contacts) as size
    from parts
    join goals using (event, callsign, award)
    group by all
    having size > 0
),

queued as (
    select
        *, sum(size) over best_first - size as before, sum(size * gain) over best_first - size * gain as given,
        bool_or(late) over best_first as any_late, min(room) over best_first as least_room,
        round(missing - given, 9) as rest,
        -- If the points are not reached within these contacts, this is more than their number.
        greatest(short - before, case when rest <= 0 then 0 when gain > 0 then ceil(round(rest / gain, 9)) else size + 1 end)
            as taken
    from supply
    window best_first as (
        partition by event, callsign, award order by gain desc, late, room desc, poorest rows unbounded preceding
    )
),

reached as (
    select
        event, callsign, award,
        min({'contacts': before + taken, 'late': any_late, 'room': least_room}) filter (taken between 1 and size) as best,
        sum(size) filter (gain > 0) as giving, min(poorest) filter (gain > 0) as usual_gain, min(missing) as missing,
        -- The contact that reaches a cap gives less still.
        coalesce(sum(size * greatest(poorest - gain, 0)) filter (gain > 0), 0) as cut_off
    from queued
    group by event, callsign, award
    having count(gain) = count(*)
),

limits as (
    select event, callsign, min(room) as room from calling_used where room > 0 group by all
)

select
    event, callsign, award, cast(r.best.contacts as bigint) as fewest_contacts,
    cast(
        greatest(r.best.contacts, if(missing > 0, least(ceil(round((missing + cut_off) / usual_gain, 9)), giving), 0))
        as bigint
    ) as most_contacts
from reached as r
join events as e using (event)
left join limits as l using (event, callsign)
where not r.best.late and r.best.contacts <= least(
    r.best.room, if(r.best.room < most_to_go(), l.room, null), date_diff('minute', e.now, e.ends)
)
