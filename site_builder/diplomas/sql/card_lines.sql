-- One row: a line of a QSL card of the event. A repeat gives no points, yet it was a contact.
select
    callsign, station, kind, signed,
    cast(date as text) as date,
    coalesce(strftime(time, '%H:%M'), '') as time,
    coalesce(band, '') as band,
    -- A mode is whatever a log called it, and one log must not stop the build over a letter that the font lacks.
    regexp_replace(coalesce(mode, ''), '[^A-Z0-9/ .-]', '?', 'g') as mode,
    coalesce(other, '') as other
from public_contacts
where event = $event and status in ('counted', 'repeat')
order by callsign, station, kind, signed, id
