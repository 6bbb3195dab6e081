-- One row: a warning about a record that no corrected copy and no correction has ended.
with numbered as (
    select
        row_number() over () as id, *,
        coalesce(cast(time as timestamp), timestamp '1970-01-01' + to_days(cast(day as integer)) + to_minutes(minute))
            as moment
    from flaws
),

kept_records as (
    select event, file, line, band, other_band, mode, networked, void
    from merged_contacts
    where not struck and (void or band is null or mode is null or other_band is not null)

    union all by name

    select event, file, line, band, mode, networked, false as void, refusal = 'not_in_log' as unconfirmed
    from heard_contacts
    where refusal is distinct from 'struck'

    union all by name

    select event, file, line, band, mode, networked, false as void from claimed_contacts where refusal is null
),

still_lacking as (
    select f.id
    from numbered as f
    semi join kept_records as c
        on c.event = f.event and c.file = f.file and c.line = f.line
        and case f.flawed
            when 'band' then c.band is null and not c.networked and not c.void
            when 'frequency' then (c.other_band is not null and not c.void) or c.unconfirmed
            when 'mode' then c.mode is null and not c.void
            when 'mark' then c.void
            when 'other' then c.unconfirmed
        end
),

skipped as (
    select * from numbered where flawed in ('call', 'time')
),

read_records as (
    select event, file, upload, line, station as owner, callsign, cast(time as timestamp) as time, band, mode_path
    from records
    union all
    select event, file, upload, line, listener, first, cast(time as timestamp), band, mode_path from heard
),

owners as (
    select event, file, list(distinct owner) as owners
    from read_records
    semi join skipped using (event, file)
    where owner is not null
    group by all
),

-- A skipped record is mended by one in another log that agrees with all that could be read of it.
alike as (
    select f.id, r.*
    from read_records as r
    join skipped as f on f.event = r.event and f.flawed = 'call' and f.moment = r.time

    union all

    select f.id, r.*
    from read_records as r
    join skipped as f on f.event = r.event and f.flawed = 'time' and f.callsign = r.callsign
    where (f.day is null or f.day = date_diff('day', timestamp '1970-01-01', r.time))
        and (f.minute is null or f.minute = 60 * hour(r.time) + minute(r.time))
),

mended as (
    select f.id
    from alike as r
    join skipped as f using (id)
    left join owners as o on o.event = f.event and o.file = f.file
    where allows(o.owners, r.owner) and bands_agree(f.band, r.band)
        and modes_agree(coalesce(f.mode_path, ''), coalesce(r.mode_path, ''))
        and (f.flawed = 'time' or f.callsign is null or levenshtein(f.callsign, r.callsign) <= 2
            or contains(f.callsign, r.callsign) or not regexp_matches(f.callsign, '[0-9]'))
    group by f.id, r.callsign, r.time
    -- If the faulty log has that contact too, it is a different one.
    having not bool_or(r.file = f.file and r.upload is not distinct from f.upload)

    union all

    select f.id
    from attributed_records as r
    join skipped as f on f.event = r.event and f.file = r.file and f.line = r.line and f.callsign = r.callsign
    semi join miscopies as m
        on m.event = r.event and m.station = r.station and m.callsign = r.callsign and m.time = r.time
        and m.band is not distinct from r.band and m.mode is not distinct from r.mode
    where f.flawed = 'call'
)

select file, kind, sheet, list(line order by line) as lines, first(example order by line, example) as example
from numbered
where flawed in ('spelling', 'reference') or id in (select id from still_lacking)
    or (flawed in ('call', 'time') and id not in (select id from mended))
group by all
