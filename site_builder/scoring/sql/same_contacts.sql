-- Which records are copies of one contact. Gives each row of a table of records with these columns added:
--   contact                               the same number for all copies
--   contact_time, contact_band, contact_path   the earliest start, and the most exact band and mode
--   ambiguous                             it is so vague that it could also be a copy of another contact
create macro same_contacts(source) as table
with recursive paired as (
    select *, concat_ws(' ', event, station, callsign) as pair from query_table(source)
),

variants as (
    select distinct pair, time, band, other_band, mode_path from paired
),

-- In one minute, a copy with no band takes that of another. So does one whose frequency gives that band.
with_band as (
    select
        v.pair, v.time, v.band, v.other_band, v.mode_path,
        coalesce(
            min({
                'doubtful': o.other_band is not null, 'other_mode': o.mode_path != v.mode_path,
                'changed': o.band is distinct from v.band, 'band': o.band
            }).band,
            v.band
        ) as best_band,
        v.band is null and count(distinct o.band) > 1 as ambiguous
    from variants as v
    left join variants as o
        on o.pair = v.pair and o.time = v.time and o.band is not null and modes_agree(o.mode_path, v.mode_path)
        and (v.band is null or (v.other_band is not null and o.other_band is null and o.band in (v.band, v.other_band)))
    group by v.pair, v.time, v.band, v.other_band, v.mode_path
),

-- Then each takes the most exact mode that it may stand for on that band.
with_mode as (
    select
        v.pair, v.time, v.band, v.other_band, v.mode_path, v.best_band,
        max(o.mode_path) as best_path, list(o.mode_path) as paths, v.ambiguous
    from with_band as v
    join with_band as o
        on o.pair = v.pair and o.time = v.time and o.best_band is not distinct from v.best_band
        and starts_with(o.mode_path, v.mode_path)
    group by v.pair, v.time, v.band, v.other_band, v.mode_path, v.best_band, v.ambiguous
),

placed as (
    select
        r.*, v.best_band, v.best_path,
        v.ambiguous or len(list_filter(v.paths, lambda path: not starts_with(v.best_path, path))) > 0 as ambiguous,
        dense_rank() over (order by r.pair, r.time, v.best_band, v.best_path) as minute
    from paired as r
    join with_mode as v
        on v.pair = r.pair and v.time = r.time and v.band is not distinct from r.band
        and v.other_band is not distinct from r.other_band and v.mode_path = r.mode_path
),

-- One row: the copies of a contact that start in one minute.
minutes as (
    select
        minute, pair, time, best_band as band, best_path as path,
        list(log) as logs, list_distinct(list(ends) filter (not ambiguous)) as ends
    from placed
    group by all
),

touching as (
    select
        x.minute as earlier, y.minute as later, y.time, y.band, y.path, y.logs,
        x.band is distinct from y.band as other_band, x.path != y.path as other_mode
    from (select minute, pair, time, band, path, logs, unnest(ends) as ends from minutes) as x
    join minutes as y on y.pair = x.pair and y.time = x.ends
    where may_be_one(x, y)
    qualify row_number() over (partition by later order by other_band, other_mode, x.time desc, earlier) = 1
),

-- Of two later records that cannot both be copies of one, the more alike is, or else the first.
links as (
    select x.earlier, x.later
    from touching as x
    anti join touching as y
        on y.earlier = x.earlier and not may_be_one(x, y)
        and (y.other_band, y.other_mode, y.later) < (x.other_band, x.other_mode, x.later)
),

-- A chain breaks where its next record contradicts an earlier one, or shares a log with it.
chains as (
    select minute, minute as contact, band, path, logs
    from minutes
    where minute in (select earlier from links) and minute not in (select later from links)

    union all

    select
        y.minute,
        if(may_be_one(x, y), x.contact, y.minute),
        if(may_be_one(x, y), coalesce(x.band, y.band), y.band),
        if(may_be_one(x, y), greatest(x.path, y.path), y.path),
        if(may_be_one(x, y), x.logs || y.logs, y.logs)
    from chains as x
    join links as l on l.earlier = x.minute
    join minutes as y on y.minute = l.later
),

numbered as (
    select r.*, coalesce(c.contact, r.minute) as contact from placed as r left join chains as c using (minute)
)

select
    * exclude (pair, minute, best_band, best_path),
    min(time) over copies as contact_time,
    max(best_band) over copies as contact_band,
    max(best_path) over copies as contact_path
from numbered
window copies as (partition by contact);
