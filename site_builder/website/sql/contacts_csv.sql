-- One row: a line of an event's contacts.csv.
select
    event, callsign, kind, signed, station,
    coalesce(strftime(time, '%Y-%m-%dT%H:%MZ'), cast(date as text)) as time,
    band, mode, number_text(points) as points, status, case when claimed then 'claimed' end as note,
    reference
from public_contacts
order by id
