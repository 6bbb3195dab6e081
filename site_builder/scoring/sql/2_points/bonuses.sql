-- One row: a counted contact that is a first of its kind, with the sum of its bonuses.
with firsts as (
    select min(c.id) as id, r.value
    from contacts_with_status as c
    join rule_rows as r
        on r.event = c.event and r.section = 'bonuses'
        and fits(r, c.station, c.band, c.mode, c.mode_group, c.region, c.time)
    where c.status = 'counted'
        -- A missing band or mode is no new one.
        and not (c.band is null and list_contains(r.keys, 'band'))
        and not (c.mode is null and list_has_any(r.keys, ['mode', 'mode_group']))
    group by
        c.event, c.callsign, c.kind, r.position, r.value,
        keyed(r.keys, 'station', c.station), keyed(r.keys, 'day', c.day), keyed(r.keys, 'band', c.band),
        keyed(r.keys, 'mode', c.mode), keyed(r.keys, 'mode_group', c.mode_group)
)

select id, cast(sum(value) as points) as bonus from firsts group by id
