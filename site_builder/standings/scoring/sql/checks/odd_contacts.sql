-- One row: the contacts of one log that are scored as they stand, but are unlikely to be right in one way.
with standing as not materialized (
    select event, file, line, station, callsign, band, satellite
    from logged_contacts
    where in_period and not struck and file is not null
),

vouched_for as (
    select event, station as callsign from known_stations
    union
    select event, coalesce(new_callsign, callsign) from corrections where kind in ('callsign', 'region')
),

odd_calls as (
    select
        event, callsign,
        case
            -- JY1 is a whole callsign.
            when regexp_full_match(callsign, '[0-9]?[A-Z]{1,2}[0-9]{1,2}|[0-9][A-Z]{1,2}') and callsign != 'JY1'
                then 'call_is_only_a_prefix'
            -- Special calls can look like this, but then other stations log them too.
            when min(station) = max(station) and regexp_matches(
                callsign,
                '[A-Z][0-9]+(?:[A-Z]{2,}[0-9]|[A-Z][0-9]+[A-Z]{2}|[A-Z]5[1-9]9?$)'
                || '|^(?:[0-9]{2,}[A-Z]{1,2}|5NN[0-9]*[A-Z]+|[0-9]*[A-Z]{4,})[0-9]+[A-Z]'
            ) then 'call_with_exchange'
        end as kind
    from standing
    group by event, callsign
),

odd as (
    select c.event, c.file, c.line, c.callsign, o.kind
    from standing as c
    join (from odd_calls anti join vouched_for using (event, callsign) where kind is not null) as o
        using (event, callsign)

    union all

    select event, file, line, callsign, 'satellite_on_long_band'
    from standing
    where satellite and try_cast(regexp_extract(band, '^([0-9]+)m$', 1) as integer) >= 20
)

select event, file, kind, list(line order by line) as lines, first(callsign order by line, callsign) as callsign
from odd
group by all
