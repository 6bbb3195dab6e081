-- One row: a listener's line and a logged contact of the same two calls, band and mode, at any time.
with guessed as (
    select id, event, first, second, guesses, unnest(guesses) as guess from heard_lines
),

-- The one word that was taken for a call may be a radio's name or the listener's own call, unless it is a station's.
in_doubt as (
    select g.*
    from guessed as g
    anti join stations as s
        on s.event = g.event and s.station = if(list_contains(g.guesses, g.first), g.second, g.first)
    where g.second is null or list_has_any(g.guesses, [g.first, g.second])
),

pairs as (
    select id, first, second, false as both_guessed from heard_lines
    union
    select id, first, guess, false from guessed where not list_contains(guesses, first)
    union
    select id, guess, second, false from guessed where not list_contains(guesses, second)
    union
    -- Each two guesses once, and the one that the line names first in front.
    select a.id, a.guess, b.guess, true
    from in_doubt as a
    join in_doubt as b using (id)
    where (not list_contains([a.first, a.second], a.guess), a.guess)
        < (not list_contains([b.first, b.second], b.guess), b.guess)
),

readings as (
    select h.id, h.event, h.time, h.ends, h.band, h.mode_path, p.station, p.other, p.swapped, p.both_guessed
    from (
        select id, first as station, second as other, false as swapped, both_guessed from pairs
        union all
        select id, second, first, true, both_guessed from pairs
    ) as p
    join heard_lines as h using (id)
)

select
    h.id, h.swapped, h.both_guessed, minutes_between(h, c) as minutes_apart, c.file, c.line,
    c.station, c.station_signed, c.callsign as other, c.time, c.band, c.mode, c.mode_group,
    c.has_reports, c.talkgroup, c.relayed, c.networked, c.satellite, c.operator, c.reference
from logged_contacts as c
join readings as h
    on c.event = h.event and c.station = h.station and c.callsign = h.other
    and modes_agree(c.mode_path, h.mode_path) and (c.mode_path = '') = (h.mode_path = '')
    -- A satellite is heard on its downlink. Over a network each end has its own band, or none.
    and (c.band is not distinct from h.band or c.band_rx = h.band
        or (c.networked and (c.band is null or h.band is null)))
where not c.struck and c.station != c.callsign
