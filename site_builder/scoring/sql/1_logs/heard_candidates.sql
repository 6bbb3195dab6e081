-- One row: a listener's line and a logged contact of the same two calls, band and mode, at any time.
with guessed as (
    select id, first, second, guesses, unnest(guesses) as guess from heard_lines
),

pairs as (
    select id, first, second from heard_lines
    union
    select id, first, guess from guessed where not list_contains(guesses, first)
    union
    select id, guess, second from guessed where not list_contains(guesses, second)
),

readings as (
    select h.id, h.event, h.time, h.band, h.mode_path, p.station, p.other, p.swapped
    from (
        select id, first as station, second as other, false as swapped from pairs
        union all
        select id, second, first, true from pairs
    ) as p
    join heard_lines as h using (id)
)

select
    h.id, h.swapped, date_diff('minute', h.time, c.time) as minutes_apart,
    c.station, c.station_signed, c.callsign as other, c.time, c.band, c.mode, c.mode_group,
    c.has_reports, c.talkgroup, c.relayed, c.networked, c.satellite, c.operator
from logged_contacts as c
join readings as h
    on c.event = h.event and c.station = h.station and c.callsign = h.other
    and modes_agree(c.mode_path, h.mode_path) and (c.mode_path = '') = (h.mode_path = '')
    -- Over a network each end has its own band, or none.
    and (c.band is not distinct from h.band or (c.networked and (c.band is null or h.band is null)))
where not c.struck and c.station != c.callsign
