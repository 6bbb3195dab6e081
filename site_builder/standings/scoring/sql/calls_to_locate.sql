-- One row: a callsign or a listener's identifier whose country is needed.
select callsign as call, kind from all_contacts
union select signed, kind from all_contacts
union select listed_as, 'hunter' from stations
