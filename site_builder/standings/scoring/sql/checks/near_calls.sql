-- One row: a contact in a hunter's own log that the station seems to have logged under a similar callsign.
with candidates as (
    select
        h.id, h.event, h.callsign, h.signed, h.station, h.file, h.line, h.time as own_time,
        c.callsign as logged, c.time, c.band, c.mode, c.file as station_file, c.line as station_line,
        abs(date_diff('minute', h.time, c.time)) as minutes_apart,
        damerau_levenshtein(h.callsign, c.callsign) as slips
    from logged_contacts as c
    join claimed_contacts as h
        on h.event = c.event and h.station = c.station and abs(date_diff('minute', h.time, c.time)) <= 1440
        and bands_agree(h.band, c.band) and modes_agree(h.mode_path, c.mode_path)
    join events as e on e.event = h.event
    -- The more a callsign differs, the nearer the time must be.
    where minutes_apart <= e.tolerance_minutes and (slips = 1 or (slips = 2 and minutes_apart <= 3))
        and h.refusal is distinct from 'struck' and not c.struck and c.file is not null
),

-- A contact that the other hunter's own log confirms, or that the organiser gave them, is rightly theirs.
theirs as (
    select h.event, h.station, h.callsign, h.time, e.tolerance_minutes
    from claim_lines as h
    join events as e using (event)
    where h.held

    union all

    select event, station, new_callsign, time, 0 from miscopies
),

nearest as (
    select c.*
    from candidates as c
    anti join theirs as t
        on t.event = c.event and t.station = c.station and t.callsign = c.logged
        and abs(date_diff('minute', t.time, c.time)) <= t.tolerance_minutes
    qualify row_number() over (partition by c.id order by c.slips, c.minutes_apart, c.time, c.logged, c.band, c.mode) = 1
)

select * exclude (id) from nearest order by event, callsign, own_time, station, file, line
