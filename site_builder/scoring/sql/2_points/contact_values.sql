-- One row: a kind of contact that occurs and that a points row fits, with its value after the factors.
-- Rules are tried on these few kinds and not on every contact.
with kinds as (
    select distinct c.event, c.station, c.band, c.mode, c.mode_group, c.rules_since, p.region
    from all_contacts as c
    join participants as p using (event, callsign, kind)
),

fitting as (
    select
        k.event, k.station, k.band, k.mode, k.mode_group, k.rules_since, k.region,
        min(r.position) filter (r.section = 'points') as points_row,
        list(cast(r.value as decimal(38, 12)) order by r.position) filter (r.section = 'factors') as factors
    from kinds as k
    join rule_rows as r
        on r.event = k.event and fits(r, k.station, k.band, k.mode, k.mode_group, k.region, k.rules_since)
    group by all
)

select
    f.event, f.station, f.band, f.mode, f.mode_group, f.rules_since, f.region, f.points_row,
    -- product() would go through floating point.
    cast(list_reduce(
        list_prepend(cast(r.value as decimal(38, 12)), f.factors),
        lambda total, factor: cast(total * factor as decimal(38, 12))
    ) as points) as value,
    {
        'day': list_contains(r.keys, 'day'), 'band': list_contains(r.keys, 'band'),
        'mode': list_contains(r.keys, 'mode'), 'mode_group': list_contains(r.keys, 'mode_group')
    } as repeat_by
from fitting as f
join rule_rows as r on r.event = f.event and r.section = 'points' and r.position = f.points_row
