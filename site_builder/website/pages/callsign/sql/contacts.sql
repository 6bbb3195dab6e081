-- One row: a Contact, with whose it is and when it was made.
select
    callsign, event, kind, id, repeat_of,
    coalesce(strftime(time, '%Y-%m-%d %H:%M'), cast(date as text)) as time,
    station, band, mode, number_text(points) as points, if(status = 'logged', 'counted', status) as status,
    nullif(signed, callsign) as signed, other,
    nullif(station_signed, station) as station_signed,
    number_text(nullif(bonus, 0)) as bonus, capped, claimed, array_to_string(corrections, ' ') as corrections,
    submode, prop_mode, sat_name, reference
from public_contacts
order by callsign, event, id
