-- One row: a line of a QSL card. One that came again, too soon or over a limit was a contact too.
select
    event, callsign, coalesce(station, '-') as station, if(claimed, 'claimed', kind) as kind, signed,
    cast(date as text) as date,
    coalesce(strftime(time, '%H:%M'), '') as time,
    coalesce(band, '') as band,
    -- A mode is whatever a log called it, and one log must not stop the build over a letter that the font lacks.
    regexp_replace(coalesce(mode, ''), '[^A-Z0-9/ .-]', '?', 'g') as mode,
    coalesce(other, '') as other
from public_contacts
where status in ('counted', 'repeat', 'too_soon', 'over_limit')
order by callsign, station, claimed, kind, signed, id
