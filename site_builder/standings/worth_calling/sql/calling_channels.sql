-- One row: some allowed bands and modes that no row of the rules tells apart, so that the first stands for all.
with bands as (
    select b.event, b.band, list(allows(r.bands, b.band) order by r.section, r.position) as fitting
    from calling_bands as b
    join events as e on e.event = b.event and allows(e.bands, b.band)
    join calling_rules as r on r.event = b.event
    group by all
),

modes as (
    select
        m.event, m.mode, m.mode_group,
        list(allows_mode(r.modes, m.mode, m.mode_group) order by r.section, r.position) as fitting
    from calling_modes as m
    join events as e on e.event = m.event and allows_mode(e.modes, m.mode, m.mode_group)
        and not allows_mode(coalesce(e.except_modes, []), m.mode, m.mode_group)
    join calling_rules as r on r.event = m.event
    group by all
)

select event, row_number() over (partition by event order by b.bands, m.modes) as channel, b.bands, m.modes, m.mode_group
from (select event, list(band order by band) as bands from bands group by event, fitting) as b
join (select event, mode_group, list(mode order by mode) as modes from modes group by event, mode_group, fitting) as m
    using (event)
