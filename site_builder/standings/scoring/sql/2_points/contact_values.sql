-- One row: a kind of contact that occurs and that a points row fits, with its value after the factors.
-- Rules are tried on these few kinds and not on every contact.
with kinds as (
    select distinct
        c.event, c.station, c.band, c.mode, c.mode_group, c.way, c.rules_since, c.rules_since as time, p.region,
        c.reference, c.operator, c.signs_as, p.classes
    from all_contacts as c
    join participants as p using (event, callsign, kind)
),

matches as (
    select k.*, r.section, r.position, r.value, allows_mode(r.modes, k.mode, k.mode_group) as sure
    from kinds as k
    join rule_rows as r
        on r.event = k.event and r.section in ('points', 'factors') and fits_in_some_mode(r, k)
        and (allows_mode(r.modes, k.mode, k.mode_group) or list_contains(r.maybe_modes, k.mode))
),

fitting as (
    select
        event, station, band, mode, mode_group, way, rules_since, region, reference, operator, signs_as, classes,
        -- A vague mode that no row is sure to fit takes the lowest of those that may.
        coalesce(
            min(position) filter (section = 'points' and sure),
            arg_min(position, (value, position)) filter (section = 'points')
        ) as points_row,
        list(cast(value as decimal(38, 12)) order by position) filter (section = 'factors' and sure) as factors
    from matches
    group by all
)

select
    f.event, f.station, f.band, f.mode, f.mode_group, f.way, f.rules_since, f.region, f.points_row,
    -- product() would go through floating point.
    cast(list_reduce(
        list_prepend(cast(r.value as decimal(38, 12)), f.factors),
        lambda total, factor: cast(total * factor as decimal(38, 12))
    ) as points) as value,
    flags_of(r.keys) as repeat_by, f.reference, f.operator, f.signs_as, f.classes
from fitting as f
join rule_rows as r on r.event = f.event and r.section = 'points' and r.position = f.points_row
