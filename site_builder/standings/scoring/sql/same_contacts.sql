-- Which records are copies of one contact. Gives each row of a table of records with these columns added:
--   contact                               the same number for all copies
--   contact_time, contact_band, contact_path   the earliest start, and the most exact band and mode
--   ambiguous                             it is so vague that it could also be a copy of another contact
create macro same_contacts(source) as table
with recursive paired as (
    select *, concat_ws(' ', event, station, callsign) as pair from query_table(source)
),

as_logged as (
    select distinct pair, time, band, other_band, mode_path from paired
),

-- Where a minute has contacts on several bands, its copies and those of the minute in which they end inform each other.
-- Not if one log holds both minutes: then they are no copies.
joint_minutes as (
    select x.pair, x.time, x.ends
    from (
        select pair, time, list(log) as logs, unnest(list_distinct(list(ends))) as ends
        from paired
        group by pair, time
        having min(band) != max(band)
    ) as x
    anti join paired as y on y.pair = x.pair and y.time = x.ends and list_contains(x.logs, y.log)
),

variants as (
    select * from as_logged
    union
    select v.* replace (if(v.time = j.time, j.ends, j.time) as time)
    from as_logged as v
    join joint_minutes as j on j.pair = v.pair and v.time in (j.time, j.ends)
),

-- One row: the copies of one minute that no other says more than, with a band and without one.
most_exact as (
    select
        v.pair, v.time,
        list({'band': v.band, 'path': v.mode_path} order by length(v.mode_path) desc, v.band, v.mode_path)
            filter (v.band is not null) as with_bands,
        list(v.mode_path order by v.mode_path) filter (v.band is null) as paths
    from (
        select distinct pair, time, band, mode_path
        from variants
        semi join (from variants where band is null) using (pair, time)
    ) as v
    anti join variants as o
        on o.pair = v.pair and o.time = v.time and starts_with(o.mode_path, v.mode_path)
        and (v.band is null or o.band = v.band) and (o.band, o.mode_path) is distinct from (v.band, v.mode_path)
    group by v.pair, v.time
),

-- Where some copies know only the band and others only the mode, each band takes one mode, so two contacts stay two.
completed as (
    select
        pair, time,
        unnest(list_reduce(
            paths,
            lambda bands, path: [
                if(
                    place = list_position([starts_with(path, b.path) for b in bands], true),
                    {'band': one.band, 'path': path},
                    one
                )
                for one, place in bands
            ],
            with_bands
        ), recursive := true)
    from most_exact
    where paths is not null
),

banded as (
    select pair, time, band, other_band, mode_path from variants where band is not null

    union all

    select pair, time, band, null, mode_path
    from (select pair, time, band, path as mode_path from completed)
    anti join variants using (pair, time, band, mode_path)
),

-- In one minute, a copy with no band takes that of another. So does one whose frequency gives that band.
with_band as (
    select
        v.pair, v.time, v.band, v.other_band, v.mode_path,
        coalesce(
            min({
                'vaguer': v.band is null and not starts_with(o.mode_path, v.mode_path),
                'doubtful': o.other_band is not null, 'other_mode': o.mode_path != v.mode_path,
                'changed': o.band is distinct from v.band, 'band': o.band
            }).band,
            v.band
        ) as best_band,
        v.band is null and count(distinct o.band) > 1 as ambiguous
    from variants as v
    left join banded as o
        on o.pair = v.pair and o.time = v.time and modes_agree(o.mode_path, v.mode_path)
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
    select minute, pair, time, best_band as band, best_path as path, list(log) as logs from placed group by all
),

-- An ambiguous copy lends its end to each contact that it may be a copy of.
endings as (
    select distinct x.minute, x.pair, x.time, x.band, x.path, x.logs, r.ends
    from placed as r
    join minutes as x on x.pair = r.pair and x.time = r.time
    where r.ends is not null
        and (x.minute = r.minute or (r.ambiguous and bands_agree(x.band, r.band) and starts_with(x.path, r.mode_path)))
),

touching as (
    select
        y.pair, {'earlier': x.minute, 'later': y.minute, 'band': y.band, 'path': y.path, 'logs': y.logs} as link,
        (
            count(*) over (partition by y.minute), x.band is distinct from y.band, x.path != y.path,
            y.time - x.time, y.minute, x.minute
        ) as preference
    from endings as x
    join minutes as y on y.pair = x.pair and y.time = x.ends
    where may_be_one(x, y)
),

-- Of two later records that cannot both be copies of one, that with fewer choices is, or else the more alike.
links as (
    select link.earlier, link.later
    from (
        select unnest(list_reduce(
            wishes,
            lambda made, wish: if(
                list_contains(
                    [m.later = wish.later or (m.earlier = wish.earlier and not may_be_one(m, wish)) for m in made], true
                ),
                made,
                list_append(made, wish)
            ),
            wishes[:0]
        )) as link
        from (select list(link order by preference) as wishes from touching group by pair)
    )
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

-- The offset that most second opinions on a log agree on, if at least two do. checks/local_time.sql gathers them.
create macro offset_votes(opinions) as table
select
    event, file, side, hours, min(line) as line, min(witness_file) as witness_file,
    count(distinct witness) filter (fits) as witnesses
from query_table(opinions)
group by event, file, side, hours
qualify count(*) filter (fits) >= 2 and 2 * count(*) filter (fits) > sum(count(*)) over (partition by event, file, side);
