-- One row: some allowed bands and modes that no row of the rules and no award tells apart, so that the first stands
-- for all. Where a new band or mode earns something, each that has been met stands alone.
with conditions as (
    select event, section, position, bands, modes, if(is_gain, keys, []) as earning from calling_rules
    union all
    select event, 'awards', position, bands, modes, [] from awards
),

bands as (
    select
        b.event, b.band, list(allows(r.bands, b.band) order by r.section, r.position) as fitting,
        if(bool_or(b.met and list_contains(r.earning, 'band')), b.band, null) as alone
    from calling_bands as b
    join events as e on e.event = b.event and allows(e.bands, b.band)
    join conditions as r on r.event = b.event
    group by b.event, b.band
),

met_paths as (
    select event, list(path order by path) as paths from calling_modes where met group by event
),

modes as (
    select
        m.event, m.mode, m.mode_group, m.path,
        list(allows_mode(r.modes, m.mode, m.mode_group) order by r.section, r.position) as fitting,
        any_value([one for one in p.paths if modes_agree(one, m.path)]) filter (list_contains(r.earning, 'mode')) as alone
    from calling_modes as m
    join events as e on e.event = m.event and allows_mode(e.modes, m.mode, m.mode_group)
        and not allows_mode(coalesce(e.except_modes, []), m.mode, m.mode_group)
    join conditions as r on r.event = m.event
    left join met_paths as p on p.event = m.event
    where not is_vague(m.mode) and shown_text(m.mode) is not null
    group by m.event, m.mode, m.mode_group, m.path
)

select
    event, row_number() over (partition by event order by b.bands, m.modes) as channel,
    b.bands, m.modes, m.paths, m.mode_group, b.bands[1] as band, m.modes[1] as mode, m.paths[1] as path
from (select event, list(band order by band) as bands from bands group by event, fitting, alone) as b
join (
    select event, mode_group, list(mode order by mode) as modes, list(path order by mode) as paths
    from modes
    group by event, mode_group, fitting, alone
) as m using (event)
