-- One row: a callsign that can take part in the event.
select callsign from all_contacts where event = $event
union select station from stations where event = $event
union select operator from logged_contacts where event = $event and operator is not null
